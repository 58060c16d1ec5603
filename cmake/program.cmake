find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
pkg_check_modules(gmp REQUIRED IMPORTED_TARGET gmpxx)

# All that is below the command line, with its inner headers.
add_library(dofsp_tools STATIC)
dofsp_add_folders(dofsp_tools src/analysis/*)
target_link_libraries(dofsp_tools PUBLIC dofsp_net dofsp_inner dofsp_wire absl::synchronization
                      PkgConfig::gmp)

include(cmake/web.cmake)

add_executable(dofsp_program)
dofsp_add_folders(dofsp_program cli cli/commands)
set_target_properties(dofsp_program PROPERTIES OUTPUT_NAME dofsp)
target_include_directories(dofsp_program PRIVATE cli)
target_compile_definitions(dofsp_program PRIVATE DOFSP_VERSION="${PROJECT_VERSION}")
# It only parses and prints, and its JSON and option libraries are slow to optimise.
target_compile_options(dofsp_program PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(dofsp_program PRIVATE dofsp_tools dofsp_web CLI11::CLI11 nlohmann_json::nlohmann_json)
target_link_options(dofsp_program PRIVATE LINKER:--as-needed LINKER:-z,relro LINKER:-z,now)
