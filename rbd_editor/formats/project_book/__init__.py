"""A whole project as a workbook: the keys of a `.rbd` file, with a sheet for each list."""
