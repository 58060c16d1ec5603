find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

add_executable(dofsp_tests)
dofsp_add_folders(dofsp_tests *)
add_dependencies(dofsp_tests dofsp_program)
# The library does the heavy work, and the tests build three times as fast this way.
target_compile_options(dofsp_tests PRIVATE -O0 -Wno-conversion -Wno-missing-field-initializers)
target_include_directories(dofsp_tests PRIVATE .)
target_compile_definitions(dofsp_tests PRIVATE DOFSP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           DOFSP_PROGRAM="$<TARGET_FILE:dofsp_program>")
target_link_libraries(dofsp_tests PRIVATE dofsp_tools dofsp_web OpenSSL::SSL GTest::gmock_main nlohmann_json::nlohmann_json)
# These are built for real by check_package.sh. This puts them before clang-tidy.
file(GLOB examples CONFIGURE_DEPENDS ../examples/*/*.cc ../src/*/absent/*.cc)
add_library(dofsp_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(dofsp_examples PRIVATE dofsp::net dofsp_inner)
gtest_discover_tests(dofsp_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                     PROPERTIES TIMEOUT 900)
