cmake_minimum_required(VERSION 3.25)
project(dofsp VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Private optimisation over several parties' feasible sets")

option(DOFSP_PROGRAM "Build the dofsp program, which needs gRPC" ${PROJECT_IS_TOP_LEVEL})
option(DOFSP_TESTS "Build the tests" OFF)
option(DOFSP_BENCH "Build the benchmarks" OFF)
option(DOFSP_FUZZ "Link the fuzzers, which needs Clang" OFF)
option(DOFSP_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# No fused multiply-add: a model must rank alike on every machine.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -ffp-contract=off
                    -fno-semantic-interposition -fstack-protector-strong
                    $<$<BOOL:${DOFSP_WERROR}>:-Werror>)
# GCC 12 sees overlaps in std::string's operator+ that are not there.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Highway's newest x86 target, with vector carry-less multiplication, is opt-in.
add_compile_definitions(HWY_WANT_AVX3_DL)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

function(dofsp_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cc")
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

dofsp_sources(sources src/algebra src/random src/problem src/text src/input src/protocol src/local src/api)
add_library(dofsp_objects OBJECT ${sources})
target_include_directories(dofsp_objects PRIVATE include src)
target_link_libraries(dofsp_objects PRIVATE ${DOFSP_DEPENDENCIES})

add_library(dofsp STATIC $<TARGET_OBJECTS:dofsp_objects>)
add_library(dofsp::dofsp ALIAS dofsp)
target_compile_features(dofsp PUBLIC cxx_std_20)
target_include_directories(dofsp PUBLIC include)
target_link_libraries(dofsp PRIVATE ${DOFSP_DEPENDENCIES})

# The library with its inner headers, for the program, the tests and the benchmarks.
add_library(dofsp_inner INTERFACE)
target_include_directories(dofsp_inner INTERFACE src)
target_link_libraries(dofsp_inner INTERFACE dofsp ${DOFSP_DEPENDENCIES})

if(DOFSP_PROGRAM)
  include(cmake/program.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/package.cmake)
endif()
if(DOFSP_TESTS)
  enable_testing()
  add_subdirectory(fuzz)
  add_subdirectory(tests)
endif()
if(DOFSP_BENCH)
  add_subdirectory(bench)
endif()
