# What the library links.
find_package(Threads REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(dofsp_system REQUIRED IMPORTED_TARGET GLOBAL libhwy libhwy-contrib libutf8proc
                  tomlplusplus muparser)
set(DOFSP_DEPENDENCIES Threads::Threads OpenSSL::Crypto absl::hash absl::strings absl::time fmt::fmt
    PkgConfig::dofsp_system)

# A project that built dofsp before it read workbooks or calendars still builds, without them.
if(PROJECT_IS_TOP_LEVEL)
  set(optional REQUIRED)
else()
  set(optional QUIET)
endif()
pkg_check_modules(dofsp_workbooks ${optional} IMPORTED_TARGET GLOBAL libzip expat)
pkg_check_modules(dofsp_calendars ${optional} IMPORTED_TARGET GLOBAL libical icu-i18n)
