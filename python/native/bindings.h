#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/chrono.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "attend.h"
#include "dofsp/net.h"

/// The public C++ API as it is. The Python package makes it feel like Python.
namespace dofsp::python {

using Texts = std::vector<std::string>;

void bind_options(nb::module_& module);
void bind_local(nb::module_& module);
void bind_jobs(nb::module_& module);
void bind_client(nb::module_& module);
void bind_server(nb::module_& module);

/// nanobind's own conversion would give the local time, with no zone.
inline std::int64_t seconds_of(std::chrono::sys_seconds time) {
  return time.time_since_epoch().count();
}

}  // namespace dofsp::python
