"""The form of a study and its parts: controls, grids, uploads and the place."""
