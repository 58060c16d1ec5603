find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

dofsp_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(dofsp_tests ${sources})
add_dependencies(dofsp_tests dofsp_program)
# The library does the heavy work, and the tests build three times as fast this way.
target_compile_options(dofsp_tests PRIVATE -O0 -Wno-conversion -Wno-missing-field-initializers)
target_include_directories(dofsp_tests PRIVATE .)
target_compile_definitions(dofsp_tests PRIVATE DOFSP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           DOFSP_PROGRAM="$<TARGET_FILE:dofsp_program>")
target_link_libraries(dofsp_tests PRIVATE dofsp_tools GTest::gmock_main nlohmann_json::nlohmann_json)
# The example is built for real by check_package.sh. This puts it before clang-tidy.
add_executable(meeting EXCLUDE_FROM_ALL ../examples/library/meeting.cc)
target_link_libraries(meeting PRIVATE dofsp::dofsp)
gtest_discover_tests(dofsp_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                     PROPERTIES TIMEOUT 900)
