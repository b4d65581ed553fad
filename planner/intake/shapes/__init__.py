"""Map files: GeoJSON, KML, shapefiles and GeoPackages, as shapes with text properties."""
