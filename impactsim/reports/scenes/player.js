// The 3D player of a run's report. player.py packs its data. x is the impact, and z is up.
"use strict";
(() => {
  const part = (name) => document.getElementById(`player-${name}`);
  const GONE = 255, BROKEN = -32768, CONCRETE = "#d8d5ce", STEEL = "#3d4a59";
  const DAMAGE = [CONCRETE, "#fdbb84", "#e34a33", "#67000d"], STRESS = ["#2166ac", "#bdbdbd", "#b2182b"];

  function unpack() {
    const data = JSON.parse(part("data").textContent);
    const kinds = {
      points: Float32Array, faces: Uint32Array, bars: Uint32Array, stirrup: Uint8Array,
      zone: Uint8Array, moved: Int16Array, damage: Uint8Array, stress: Int16Array,
    };
    for (const [name, Kind] of Object.entries(kinds)) {
      data[name] = new Kind(Uint8Array.from(atob(data[name]), (letter) => letter.charCodeAt(0)).buffer);
    }
    data.mostStress = data.stress.reduce((most, own) => (own === BROKEN ? most : Math.max(most, Math.abs(own))), 1);
    return data;
  }

  function ramp(colours) {
    const stops = colours.map((colour) => new THREE.Color(colour));
    return (share) => {
      const place = share * (stops.length - 1), below = Math.min(Math.floor(place), stops.length - 2);
      return stops[below].clone().lerp(stops[below + 1], place - below);
    };
  }

  function zoneColours(names) {
    const layers = ramp(["#cc4c02", "#fee391"]);
    const fixed = { sound: CONCRETE, "new concrete": "#a6cee3" };
    return names.map((name, k) => (fixed[name] ? new THREE.Color(fixed[name]) : layers((k - 1) / Math.max(names.length - 2, 1))));
  }

  function showLegend(data, field) {
    const css = (colour) => `#${colour.getHexString()}`;
    const items = {
      damage: [["sound", `linear-gradient(to right, ${DAMAGE})`, "cracked or crushed through"]],
      stress: [[`−${data.mostStress} MPa`, `linear-gradient(to right, ${STRESS})`, `+${data.mostStress} MPa, in tension`]],
      zone: zoneColours(data.zones).map((colour, k) => ["", css(colour), data.zones[k]]),
    }[field];
    part("legend").replaceChildren(...items.flatMap(([before, background, after]) => {
      const patch = document.createElement("span");
      Object.assign(patch.style, { background, width: before ? "10rem" : "1rem" });
      return [before, patch, after];
    }));
  }

  function makeScene(data) {
    const scene = new THREE.Scene(), geometry = new THREE.BufferGeometry(), corners = data.faces.length * 1.5;
    for (const name of ["position", "color"]) {
      geometry.setAttribute(name, new THREE.BufferAttribute(new Float32Array(3 * corners), 3));
    }
    const look = { vertexColors: true, flatShading: true, side: THREE.DoubleSide, shininess: 0, specular: 0 };
    const concrete = new THREE.Mesh(geometry, new THREE.MeshPhongMaterial(look));
    const rod = new THREE.CylinderGeometry(1, 1, 1, 6);
    const bars = new THREE.InstancedMesh(rod, new THREE.MeshLambertMaterial(), data.stirrup.length);
    const box = new THREE.Box3().setFromArray(data.points), size = box.getSize(new THREE.Vector3());
    const way = new THREE.Vector3(...data.direction, 0);
    const tail = way.clone().multiplyScalar(-1.8 * size.x).setZ(data.height);
    const arrow = new THREE.ArrowHelper(way, tail, size.x, 0xd55e00, size.x / 3, size.x / 4);
    const light = new THREE.DirectionalLight(0xffffff, 0.45);
    concrete.frustumCulled = bars.frustumCulled = false;
    scene.background = new THREE.Color("white");
    scene.add(concrete, bars, arrow, light, new THREE.AmbientLight(0xffffff, 0.6));
    return { scene, concrete, bars, light, size, centre: box.getCenter(new THREE.Vector3()) };
  }

  function setFrame(data, model) {
    const frame = part("time").valueAsNumber, field = part("field").value, shown = part("concrete").value;
    const scale = Number(part("scale").value) * data.step, first = frame * data.points.length;
    const point = (k) => new THREE.Vector3(...[0, 1, 2].map((axis) => data.points[3 * k + axis] + scale * data.moved[first + 3 * k + axis]));
    const { position, color } = model.concrete.geometry.attributes, faces = data.zone.length;
    const byDamage = ramp(DAMAGE), byStress = ramp(STRESS), zones = zoneColours(data.zones);
    const [from, to] = { whole: [0, data.whole], cut: [data.whole, faces], hidden: [0, 0] }[shown];
    let count = 0;
    for (let face = from; face < to; face++) {
      const damage = data.damage[frame * faces + face];
      if (damage === GONE) continue;
      const colour = field === "zone" ? zones[data.zone[face]] : byDamage(field === "damage" ? damage / 250 : 0);
      for (const corner of [0, 1, 2, 0, 2, 3]) {
        position.setXYZ(count, ...point(data.faces[4 * face + corner]).toArray());
        color.setXYZ(count++, colour.r, colour.g, colour.b);
      }
    }
    model.concrete.geometry.setDrawRange(0, count);
    position.needsUpdate = color.needsUpdate = true;

    const rod = new THREE.Object3D(), along = new THREE.Vector3(0, 1, 0), side = Math.min(model.size.x, model.size.y);
    data.stirrup.forEach((isStirrup, k) => {
      const start = point(data.bars[2 * k]), span = point(data.bars[2 * k + 1]).sub(start);
      const stress = data.stress[frame * data.stirrup.length + k];
      const radius = stress === BROKEN ? 0 : side * (isStirrup ? 0.012 : 0.026);
      rod.position.copy(start).addScaledVector(span, 0.5);
      rod.scale.set(radius, span.length(), radius);
      rod.quaternion.setFromUnitVectors(along, span.normalize());
      rod.updateMatrix();
      model.bars.setMatrixAt(k, rod.matrix);
      const share = Math.max(0.5 + stress / (2 * data.mostStress), 0);
      model.bars.setColorAt(k, field === "stress" ? byStress(share) : new THREE.Color(STEEL));
    });
    model.bars.instanceMatrix.needsUpdate = true;
    if (model.bars.instanceColor) model.bars.instanceColor.needsUpdate = true;
    const deflection = (data.deflections[frame] / data.unit[1]).toPrecision(3);
    part("clock").textContent = `${(1000 * data.times[frame]).toFixed(1)} ms, deflection ${deflection} ${data.unit[0]}`;
    showLegend(data, field);
  }

  function start(isAsked) {
    const canvas = part("canvas");
    if (!canvas.getContext("webgl2", { antialias: true })) {
      part("start").replaceWith("This browser cannot draw in 3D. The picture above shows the same run.");
      return;
    }
    part("start").hidden = true;
    part("body").hidden = false;
    const data = unpack(), model = makeScene(data), renderer = new THREE.WebGLRenderer({ canvas });
    const camera = new THREE.PerspectiveCamera(25), view = { turn: -2.0, tilt: 0.15, zoom: 1, lift: 0 };
    camera.up.set(0, 0, 1);

    function draw() {
      view.tilt = THREE.MathUtils.clamp(view.tilt, -1.5, 1.5);
      view.zoom = THREE.MathUtils.clamp(view.zoom, 0.5, 12);
      const distance = (2.6 * model.size.length()) / view.zoom, target = model.centre.clone();
      const toward = new THREE.Vector3(Math.cos(view.turn), Math.sin(view.turn), Math.tan(view.tilt)).normalize();
      target.z += view.lift;
      Object.assign(camera, { aspect: canvas.clientWidth / canvas.clientHeight, near: distance / 50, far: distance * 50 });
      camera.position.copy(target).addScaledVector(toward, distance);
      camera.lookAt(target);
      camera.updateProjectionMatrix();
      model.light.position.copy(toward).add(new THREE.Vector3(0.3, 0, 0.4));
      renderer.setSize(canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio, false);
      renderer.render(model.scene, camera);
    }
    function update() {
      setFrame(data, model);
      draw();
    }
    function move(right, up, pans) {
      if (pans) view.lift -= (up * model.size.z) / (3 * view.zoom);
      else Object.assign(view, { turn: view.turn - right, tilt: view.tilt - up });
      draw();
    }

    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => event.buttons && move(event.movementX / 130, -event.movementY / 130, event.shiftKey);
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      view.zoom *= Math.exp(-event.deltaY / 500);
      draw();
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-0.2, 0], ArrowRight: [0.2, 0], ArrowUp: [0, 0.2], ArrowDown: [0, -0.2] }[event.key];
      const zoom = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
      if (!step && !zoom) return;
      event.preventDefault();
      view.zoom *= zoom || 1;
      move(...(step || [0, 0]), event.shiftKey);
    };
    let timer = null;
    part("play").onclick = () => {
      const advance = () => {
        part("time").value = (part("time").valueAsNumber + 1) % data.times.length;
        update();
      };
      timer = timer ? clearInterval(timer) : setInterval(advance, 150);
      part("play").textContent = timer ? "Pause" : "Play";
    };
    part("time").max = data.times.length - 1;
    part("time").value = data.deflections.indexOf(Math.max(...data.deflections));
    const visible = (0.03 * model.size.z) / (32000 * data.step);
    part("scale").value = [100, 50, 20, 10, 5, 2].find((scale) => scale <= visible) || 1;
    for (const name of ["time", "field", "concrete", "scale"]) part(name).oninput = update;
    addEventListener("resize", draw);
    update();
    if (!isAsked) return; // a page that opens by itself leaves the verdict in sight, and the keyboard alone
    part("body").scrollIntoView();
    part("play").focus({ preventScroll: true });
  }

  part("start").onclick = () => start(true);
  if (location.hash === "#play") start(false);
})();
