# The page, and the server that carries it. Only the program needs these, and it builds without.
set(DOFSP_WEB AUTO CACHE STRING "Build the page, which needs npm and Boost: ON, OFF or AUTO")
find_program(DOFSP_NPM npm)
find_program(DOFSP_NODE node)
find_path(DOFSP_BOOST boost/beast.hpp)

add_library(dofsp_web STATIC)
target_link_libraries(dofsp_web PUBLIC dofsp_net dofsp_inner dofsp_wire nlohmann_json::nlohmann_json)
if(NOT (DOFSP_WEB AND DOFSP_NPM AND DOFSP_NODE AND DOFSP_BOOST))
  if(DOFSP_WEB STREQUAL AUTO)
    message(WARNING "The page needs npm and Boost's headers, so `serve --web` is left out")
  elseif(DOFSP_WEB)
    message(FATAL_ERROR "The page needs npm and Boost's headers")
  endif()
  target_sources(dofsp_web PRIVATE src/web/absent/site.cc)
  return()
endif()

# Its packages go into the build folder, so that a build leaves the sources alone.
set(web ${PROJECT_SOURCE_DIR}/web)
set(page ${PROJECT_BINARY_DIR}/page)
file(MAKE_DIRECTORY ${page})
add_custom_command(OUTPUT ${page}/node_modules/.package-lock.json WORKING_DIRECTORY ${page}
  COMMAND ${CMAKE_COMMAND} -E copy ${web}/package.json ${web}/package-lock.json .
  COMMAND ${DOFSP_NPM} ci --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error
  DEPENDS ${web}/package.json ${web}/package-lock.json)
file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS ${web}/src/*)
add_custom_command(OUTPUT ${page}/page_files.cc WORKING_DIRECTORY ${page}
  COMMAND ${DOFSP_NODE} ${web}/build.mjs
  DEPENDS ${web}/build.mjs ${web}/tsconfig.json ${page_sources} ${page}/node_modules/.package-lock.json)

dofsp_add_folders(dofsp_web src/web src/web/http)
target_sources(dofsp_web PRIVATE ${page}/page_files.cc)
target_include_directories(dofsp_web SYSTEM PRIVATE ${DOFSP_BOOST})
target_link_libraries(dofsp_web PRIVATE OpenSSL::SSL)
# It waits for sockets and disks, and its libraries are slow to optimise.
target_compile_options(dofsp_web PRIVATE $<$<CONFIG:Release>:-O1>)
