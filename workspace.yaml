load_from:
  - python_module:
      module_name: refpipe.definitions
      location_name: refpipe
