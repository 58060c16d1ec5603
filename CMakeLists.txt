cmake_minimum_required(VERSION 3.25)
project(dofsp VERSION 0.4.0 LANGUAGES CXX
        DESCRIPTION "Private optimisation over several parties' feasible sets")

option(DOFSP_PROGRAM "Build the dofsp program, which needs gRPC" ${PROJECT_IS_TOP_LEVEL})
option(DOFSP_PYTHON "Build the Python package, in place of the Debian one" OFF)
option(DOFSP_UNITY "Compile each folder as one unit, for a faster cold build" ON)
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
# It also takes the files of a unity build for headers.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# Highway's newest x86 target, with vector carry-less multiplication, is opt-in.
add_compile_definitions(HWY_WANT_AVX3_DL)

if(SKBUILD)
  message(STATUS "If a library is missing below, run `./dev packages` in a checkout of dofsp")
endif()
include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# Adds the sources of these folders to a target. Headers cost more than our code, so the files of a
# folder are compiled together.
function(dofsp_add_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DOFSP_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(folder ${ARGN})
    file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cc)
    target_sources(${target} PRIVATE ${found})
    # Highway includes a file once for each processor, so such a file stands alone.
    list(FILTER found EXCLUDE REGEX "(_kernels|gf128)[.]cc$")
    foreach(source ${found})
      cmake_path(GET source PARENT_PATH parent)
      cmake_path(RELATIVE_PATH parent BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${parent} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endforeach()
endfunction()

add_library(dofsp_objects OBJECT)
dofsp_add_folders(dofsp_objects src/algebra src/random src/problem src/circuit src/text src/protocol src/protocol/*
                  src/input/values src/input/tables src/input/columns src/input/models
                  src/input/items src/input/sets src/input/catalog src/local src/api)
foreach(reader workbooks calendars)
  if(dofsp_${reader}_FOUND)
    dofsp_add_folders(dofsp_objects src/input/${reader})
    list(APPEND DOFSP_DEPENDENCIES PkgConfig::dofsp_${reader})
  else()
    message(STATUS "dofsp lacks the libraries for ${reader}, and will not read them")
    target_sources(dofsp_objects PRIVATE src/input/absent/${reader}.cc)
  endif()
endforeach()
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

include(cmake/net.cmake)
if(DOFSP_PROGRAM)
  include(cmake/program.cmake)
endif()
if(DOFSP_PYTHON)
  include(cmake/python.cmake)
elseif(PROJECT_IS_TOP_LEVEL)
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
