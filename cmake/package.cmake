include(CMakePackageConfigHelpers)

# Public structs may grow, so the soname follows the minor version. tests/api/abi_test.cc says when
# that must rise.
set(abi ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The installed library is shared, so that its users need none of its dependencies' headers.
add_library(dofsp_shared SHARED $<TARGET_OBJECTS:dofsp_objects>)
set_target_properties(dofsp_shared PROPERTIES OUTPUT_NAME dofsp EXPORT_NAME dofsp
                      VERSION ${PROJECT_VERSION} SOVERSION ${abi})
target_compile_features(dofsp_shared PUBLIC cxx_std_20)
target_link_libraries(dofsp_shared PRIVATE ${DOFSP_DEPENDENCIES})
target_link_options(dofsp_shared PRIVATE LINKER:--as-needed
                    LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dofsp)
install(TARGETS dofsp_shared EXPORT dofsp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
# Programs linked against 0.1 ask for this name. It stays for as long as their structs do.
file(CREATE_LINK libdofsp.so.${abi} ${PROJECT_BINARY_DIR}/libdofsp.so.0 SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/libdofsp.so.0 TYPE LIB)
install(EXPORT dofsp NAMESPACE dofsp:: FILE dofspConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(dofspConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/dofspConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY include/dofsp TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

if(NOT DOFSP_PROGRAM)
  return()
endif()
add_custom_command(OUTPUT dofsp.1.gz dofsp.bash DEPENDS dofsp_program
  COMMAND dofsp_program manual man > dofsp.1
  COMMAND gzip -9nf dofsp.1
  COMMAND dofsp_program manual bash > dofsp.bash)
add_custom_target(dofsp_installables ALL DEPENDS dofsp.1.gz dofsp.bash dofsp_shared)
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
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Finds the best options that several parties all accept, and reveals nothing\nelse. This package has the program and the C++ library.")
include(CPack)
