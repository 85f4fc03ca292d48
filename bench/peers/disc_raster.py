#!/usr/bin/python3
"""The size function of one refined disc on a 1 degree grid, for jigsaw_sphere.py.

Usage: disc_raster.py RASTER SPACING LON LAT RADIUS FINE GRADIENT, with lengths in km.
"""
import sys
import netCDF4, numpy as np

spacing, lon0, lat0, radius, fine, gradient = map(float, sys.argv[2:])
axes = dict(lat=np.linspace(-90, 90, 181), lon=np.linspace(-180, 180, 361))
lon, lat = np.meshgrid(np.radians(axes["lon"] - lon0), np.radians(axes["lat"]))
cosine = np.sin(lat) * np.sin(np.radians(lat0)) + np.cos(lat) * np.cos(np.radians(lat0)) * np.cos(lon)
outside = np.maximum(0, 6371.22 * np.arccos(np.clip(cosine, -1, 1)) - radius)
with netCDF4.Dataset(sys.argv[1], "w") as file:
    for name, values in axes.items():
        file.createDimension(name, len(values))
        file.createVariable(name, "d", (name,))[:] = values
    file.createVariable("h", "d", ("lat", "lon"))[:] = np.minimum(spacing, fine + gradient * outside)
