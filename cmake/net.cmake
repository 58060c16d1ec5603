# dofsp::net. A project that wants only dofsp::dofsp needs none of this, and builds none of it.
set(need QUIET)
if(DOFSP_PROGRAM)
  set(need REQUIRED)
endif()
pkg_check_modules(dofsp_network ${need} IMPORTED_TARGET GLOBAL grpc++ protobuf sqlite3)
find_program(DOFSP_PROTOC protoc)
find_program(DOFSP_GRPC_PLUGIN grpc_cpp_plugin)
if(NOT (dofsp_network_FOUND AND DOFSP_PROTOC AND DOFSP_GRPC_PLUGIN))
  set(lack "dofsp::net needs gRPC, protoc with gRPC's plugin, and SQLite")
  if(DOFSP_PROGRAM)
    message(FATAL_ERROR ${lack})
  endif()
  message(STATUS "${lack}, so it is left out")
  return()
endif()

set(wire ${PROJECT_BINARY_DIR}/wire)
file(MAKE_DIRECTORY ${wire})
add_custom_command(
  OUTPUT ${wire}/dofsp.pb.cc ${wire}/dofsp.pb.h ${wire}/dofsp.grpc.pb.cc ${wire}/dofsp.grpc.pb.h
  COMMAND ${DOFSP_PROTOC} -I ${PROJECT_SOURCE_DIR}/proto --cpp_out=${wire} --grpc_out=${wire}
          --plugin=protoc-gen-grpc=${DOFSP_GRPC_PLUGIN} dofsp.proto
  DEPENDS proto/dofsp.proto)
add_custom_target(dofsp_wire_sources DEPENDS ${wire}/dofsp.pb.h)

# What the inner headers of net/ need.
add_library(dofsp_wire INTERFACE)
add_dependencies(dofsp_wire dofsp_wire_sources)
target_include_directories(dofsp_wire SYSTEM INTERFACE ${wire})
target_link_libraries(dofsp_wire INTERFACE PkgConfig::dofsp_network)
# Debian's gRPC is built without sanitizers, and its inline code must match that.
target_compile_definitions(dofsp_wire INTERFACE GRPC_ASAN_SUPPRESSED)

add_library(dofsp_net_objects OBJECT EXCLUDE_FROM_ALL ${wire}/dofsp.pb.cc ${wire}/dofsp.grpc.pb.cc)
set_source_files_properties(${wire}/dofsp.pb.cc ${wire}/dofsp.grpc.pb.cc PROPERTIES COMPILE_OPTIONS -w)
dofsp_add_folders(dofsp_net_objects src/net/* src/net/run/* src/api/net)
target_include_directories(dofsp_net_objects PRIVATE include src)
target_link_libraries(dofsp_net_objects PRIVATE dofsp_wire ${DOFSP_DEPENDENCIES})

add_library(dofsp_net STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:dofsp_net_objects>)
add_library(dofsp::net ALIAS dofsp_net)
target_link_libraries(dofsp_net PUBLIC dofsp PRIVATE PkgConfig::dofsp_network)
