"""3D views: PyVista's, and the player on a page."""
