find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

dofsp_sources(sources cli)
add_executable(dofsp_program ${sources})
set_target_properties(dofsp_program PROPERTIES OUTPUT_NAME dofsp)
target_compile_definitions(dofsp_program PRIVATE DOFSP_VERSION="${PROJECT_VERSION}")
target_link_libraries(dofsp_program PRIVATE dofsp_inner CLI11::CLI11 nlohmann_json::nlohmann_json)
