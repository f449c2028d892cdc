"""The laws of concrete that come with impactsim. Each file has its law's name, and holds it as `LAW`."""
