# The Python package's native part. pip builds it, through pyproject.toml.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NB_STATIC NB_SUPPRESS_WARNINGS NB_DOMAIN dofsp)
target_compile_options(nanobind-static PRIVATE -w)
dofsp_add_folders(_native python/native)
target_link_libraries(_native PRIVATE dofsp::net PkgConfig::dofsp_network absl::synchronization)
# Other packages in the process have their own protobuf, Abseil and fmt.
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
nanobind_add_stub(dofsp_stub MODULE _native OUTPUT _native.pyi DEPENDS _native
                  PYTHON_PATH $<TARGET_FILE_DIR:_native>)

install(TARGETS _native DESTINATION dofsp)
install(FILES ${PROJECT_BINARY_DIR}/_native.pyi DESTINATION dofsp)
install(TARGETS dofsp_program DESTINATION dofsp/bin)
install(FILES python/_dofsp_command.py DESTINATION .)
