"""Many tables through one analysis. Nothing is imported here, so that workers start quickly."""
