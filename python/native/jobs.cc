#include "bindings.h"

namespace dofsp::python {
namespace {

using net::Job, net::JobOptions, net::Member, net::Pad, net::PadOptions, net::PrivateKey,
    net::PublicKey;

void bind_keys(nb::module_& module) {
  nb::class_<PublicKey>(module, "PublicKey")
      .def_static("parse", &PublicKey::parse)
      .def_static("read",
                  [](const Hooks& hooks, const std::string& path) {
                    return attend(hooks, [=](Task&) { return PublicKey::read(path); });
                  })
      .def("text", &PublicKey::text)
      .def("name", &PublicKey::name)
      .def("fingerprint", &PublicKey::fingerprint);
  nb::class_<PrivateKey>(module, "PrivateKey")
      .def_static("create", &PrivateKey::create)
      .def_static("read",
                  [](const Hooks& hooks, const std::string& path) {
                    return attend(
                        hooks, [=](Task& task) { return PrivateKey::read(path, task.reporter()); });
                  })
      .def("public_key", &PrivateKey::public_key);
}

}  // namespace

void bind_jobs(nb::module_& module) {
  bind_keys(module);
  nb::class_<Member>(module, "Member")
      .def_ro("name", &Member::name)
      .def_ro("full_name", &Member::full_name)
      .def_ro("party", &Member::party)
      .def_ro("role", &Member::role)
      .def_ro("address", &Member::address)
      .def_ro("key", &Member::key);
  nb::class_<JobOptions::Node>(module, "Node").def(nb::init<PublicKey, std::string>());
  nb::class_<JobOptions>(module, "JobOptions")
      .def(nb::init<>())
      .def_rw("parties", &JobOptions::parties)
      .def_rw("catalog", &JobOptions::catalog)
      .def_rw("reading", &JobOptions::reading)
      .def_rw("model", &JobOptions::model)
      .def_rw("scheme", &JobOptions::scheme)
      .def_rw("topology", &JobOptions::topology)
      .def_rw("replicas", &JobOptions::replicas)
      .def_rw("helpers", &JobOptions::helpers)
      .def_rw("allow", &JobOptions::allow)
      .def_rw("max_runs", &JobOptions::max_runs)
      .def_rw("randomness", &JobOptions::randomness)
      .def_rw("nodes", &JobOptions::nodes)
      .def_rw("base_port", &JobOptions::base_port)
      .def_rw("version", &JobOptions::version)
      .def_rw("question", &JobOptions::question)
      .def_rw("min_answers", &JobOptions::min_answers)
      .def_rw("invited", &JobOptions::invited)
      .def_rw("url", &JobOptions::url)
      .def_rw("title", &JobOptions::title);
  nb::class_<PadOptions>(module, "PadOptions")
      .def(nb::init<>())
      .def_rw("maker", &PadOptions::maker)
      .def_rw("runs", &PadOptions::runs);
  nb::class_<Pad::Copy>(module, "Copy")
      .def_ro("node", &Pad::Copy::node)
      .def_ro("files", &Pad::Copy::files);
  nb::class_<Pad>(module, "Pad")
      .def_ro("name", &Pad::name)
      .def_ro("runs", &Pad::runs)
      .def_ro("bytes", &Pad::bytes)
      .def_ro("copies", &Pad::copies);
  nb::class_<Job>(module, "Job")
      .def_static("create",
                  [](const Hooks& hooks, const std::string& folder, const JobOptions& options) {
                    return attend(hooks, [=](Task& task) {
                      return Job::create(folder, reporting(options, task));
                    });
                  })
      .def_static("read",
                  [](const Hooks& hooks, const std::string& path, const std::string& catalog) {
                    return attend(hooks, [=](Task& task) {
                      return Job::read(path, task.reporter(), catalog);
                    });
                  })
      .def("catalog", &Job::catalog)
      .def("catalog_path", &Job::catalog_path)
      .def("scheme", &Job::scheme)
      .def("question", &Job::question)
      .def("parties", &Job::parties)
      .def("members", &Job::members)
      .def("link", &Job::link)
      .def("make_pads", [](const Job& job, const Hooks& hooks, const std::string& folder,
                           const PadOptions& options) {
        return attend(hooks,
                      [=](Task& task) { return job.make_pads(folder, reporting(options, task)); });
      });
}

}  // namespace dofsp::python
