#include <absl/synchronization/mutex.h>
#include <grpc/support/log.h>

#include <cstdlib>

#include "bindings.h"

namespace dofsp::python {
namespace {

// These touch only the libraries that this module links, and not the process's environment.
void set_up_libraries() {
  if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
}

// The package words its own exceptions, from this one's kind and text.
void bind_errors(nb::module_& module) {
  // The translator below comes later, so it is tried before the one that this adds.
  const nb::exception<Error> failure(module, "Failure");
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const Error& error) {
          const char* kind = dynamic_cast<const InputError*>(&error) != nullptr  ? "input"
                             : dynamic_cast<const PeerError*>(&error) != nullptr ? "peer"
                                                                                 : "other";
          PyErr_SetObject(static_cast<PyObject*>(type),
                          nb::make_tuple(kind, to_str(error.what())).ptr());
        }
      },
      failure.ptr());
}

}  // namespace
}  // namespace dofsp::python

NB_MODULE(_native, module) {
  using namespace dofsp::python;
  // A daemon thread may hold objects when Python ends.
  nb::set_leak_warnings(false);
  set_up_libraries();
  guard_exit();
  bind_errors(module);
  nb::class_<Hooks>(module, "Hooks")
      .def(nb::init<decltype(Hooks::report), nb::object>(), nb::arg("report"),
           nb::arg("progress").none());
  bind_options(module);
  bind_local(module);
  bind_jobs(module);
  bind_client(module);
  bind_server(module);
}
