include(CMakePackageConfigHelpers)

# Public structs may grow, so the soname follows the minor version. tests/api/abi_test.cc says when
# that must rise.
set(abi ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The installed libraries are shared, so that their users need none of the dependencies' headers.
function(dofsp_add_shared target objects file exported)
  add_library(${target} SHARED $<TARGET_OBJECTS:${objects}>)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${exported}
                        VERSION ${PROJECT_VERSION} SOVERSION ${abi})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_options(${target} PRIVATE LINKER:--as-needed LINKER:--no-undefined
                      LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  install(TARGETS ${target} EXPORT dofsp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endfunction()

dofsp_add_shared(dofsp_shared dofsp_objects dofsp dofsp)
target_link_libraries(dofsp_shared PRIVATE ${DOFSP_DEPENDENCIES})
if(TARGET dofsp_net)
  dofsp_add_shared(dofsp_net_shared dofsp_net_objects dofsp_net net)
  set_target_properties(dofsp_net_shared PROPERTIES INSTALL_RPATH $ORIGIN)
  # libdofsp hides its inner code, so this one has its own copy of what it uses of that.
  target_link_libraries(dofsp_net_shared PUBLIC dofsp_shared
                        PRIVATE $<BUILD_INTERFACE:dofsp> PkgConfig::dofsp_network)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dofsp)
install(EXPORT dofsp NAMESPACE dofsp:: FILE dofspConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(dofspConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/dofspConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY include/dofsp TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)

if(NOT DOFSP_PROGRAM)
  return()
endif()
add_custom_command(OUTPUT dofsp.1.gz dofsp.bash DEPENDS dofsp_program
  COMMAND dofsp_program manual man > dofsp.1
  COMMAND gzip -9nf dofsp.1
  COMMAND dofsp_program manual bash > dofsp.bash)
add_custom_target(dofsp_installables ALL DEPENDS dofsp.1.gz dofsp.bash dofsp_net_shared)
install(TARGETS dofsp_program)
install(FILES ${PROJECT_BINARY_DIR}/dofsp.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/dofsp.bash RENAME dofsp
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The dofsp maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Finds the best options that several parties all accept, and reveals nothing\nelse. This package has the program and the C++ libraries.")
include(CPack)
