# What the library links.
find_package(Threads REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(dofsp_system REQUIRED IMPORTED_TARGET GLOBAL libhwy libhwy-contrib libutf8proc
                  tomlplusplus muparser)
set(DOFSP_DEPENDENCIES Threads::Threads OpenSSL::Crypto absl::hash absl::strings fmt::fmt
    PkgConfig::dofsp_system)
