file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(dofsp_bench ${sources} ../tests/support/process.cc ../tests/support/workbooks.cc
               ../cli/process.cc)
target_compile_options(dofsp_bench PRIVATE -Wno-conversion)
target_include_directories(dofsp_bench PRIVATE ../tests)
target_compile_definitions(dofsp_bench PRIVATE DOFSP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           DOFSP_PROGRAM="$<TARGET_FILE:dofsp_program>")
target_link_libraries(dofsp_bench PRIVATE dofsp_tools nlohmann_json::nlohmann_json)
