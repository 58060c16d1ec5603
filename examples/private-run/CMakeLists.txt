cmake_minimum_required(VERSION 3.25)
project(private_run LANGUAGES CXX)

# Use the installed package, or build dofsp from a repository: -DDOFSP_GIT=URL
if(DOFSP_GIT)
  include(FetchContent)
  FetchContent_Declare(dofsp GIT_REPOSITORY ${DOFSP_GIT} GIT_TAG HEAD)
  FetchContent_MakeAvailable(dofsp)
else()
  find_package(dofsp REQUIRED)
endif()

foreach(program make_job hold lead)
  add_executable(${program} ${program}.cc)
  target_link_libraries(${program} PRIVATE dofsp::net)
endforeach()
