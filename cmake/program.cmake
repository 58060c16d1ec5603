find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(Protobuf REQUIRED)
find_package(SQLite3 REQUIRED)
pkg_check_modules(grpc REQUIRED IMPORTED_TARGET grpc++)
pkg_check_modules(gmp REQUIRED IMPORTED_TARGET gmpxx)
find_program(GRPC_PLUGIN grpc_cpp_plugin REQUIRED)

set(wire ${PROJECT_BINARY_DIR}/wire)
file(MAKE_DIRECTORY ${wire})
add_custom_command(
  OUTPUT ${wire}/dofsp.pb.cc ${wire}/dofsp.pb.h ${wire}/dofsp.grpc.pb.cc ${wire}/dofsp.grpc.pb.h
  COMMAND protobuf::protoc -I ${PROJECT_SOURCE_DIR}/proto --cpp_out=${wire} --grpc_out=${wire}
          --plugin=protoc-gen-grpc=${GRPC_PLUGIN} dofsp.proto
  DEPENDS proto/dofsp.proto)
add_library(dofsp_wire STATIC ${wire}/dofsp.pb.cc ${wire}/dofsp.grpc.pb.cc)
target_compile_options(dofsp_wire PRIVATE -w)
target_include_directories(dofsp_wire SYSTEM PUBLIC ${wire})
target_link_libraries(dofsp_wire PUBLIC protobuf::libprotobuf PkgConfig::grpc)
# Debian's gRPC is built without sanitizers, and its inline code must match that.
target_compile_definitions(dofsp_wire PUBLIC GRPC_ASAN_SUPPRESSED)

# What the program has beyond the library.
dofsp_sources(sources src/net src/analysis)
add_library(dofsp_tools STATIC ${sources})
target_link_libraries(dofsp_tools PUBLIC dofsp_inner dofsp_wire absl::synchronization SQLite::SQLite3
                      PkgConfig::gmp)

dofsp_sources(sources cli)
add_executable(dofsp_program ${sources})
set_target_properties(dofsp_program PROPERTIES OUTPUT_NAME dofsp)
target_include_directories(dofsp_program PRIVATE cli)
target_compile_definitions(dofsp_program PRIVATE DOFSP_VERSION="${PROJECT_VERSION}")
target_link_libraries(dofsp_program PRIVATE dofsp_tools CLI11::CLI11 nlohmann_json::nlohmann_json)
target_link_options(dofsp_program PRIVATE LINKER:--as-needed LINKER:-z,relro LINKER:-z,now)
