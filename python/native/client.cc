#include "bindings.h"

namespace dofsp::python {
namespace {

using net::Announcement, net::Attendance, net::CallOptions, net::Client, net::Delivery, net::Health,
    net::ResultQuery;

void bind_replies(nb::module_& module) {
  nb::class_<Announcement>(module, "Announcement")
      .def_ro("operation", &Announcement::operation)
      .def_ro("result", &Announcement::result)
      .def_ro("stale", &Announcement::stale)
      .def_prop_ro("time", [](const Announcement& heard) { return seconds_of(heard.time); });
  nb::class_<Delivery>(module, "Delivery")
      .def_ro("receipt", &Delivery::receipt)
      .def_ro("problem", &Delivery::problem);
  nb::class_<Attendance>(module, "Attendance")
      .def_ro("answered", &Attendance::answered)
      .def_ro("awaited", &Attendance::awaited)
      .def_ro("problem", &Attendance::problem)
      .def_ro("frozen", &Attendance::frozen);
  nb::class_<Health::Node>(module, "NodeHealth")
      .def_ro("member", &Health::Node::member)
      .def_ro("problem", &Health::Node::problem)
      .def_ro("runs_left", &Health::Node::runs_left);
  nb::class_<Health>(module, "Health")
      .def_ro("nodes", &Health::nodes)
      .def_ro("problem", &Health::problem);
}

Result lead(const Client& client, const Hooks& hooks, const CallOptions& options,
            Operation operation, const Set& set, std::optional<std::uint64_t> threshold) {
  return attend(hooks, [=](Task& task) {
    const CallOptions own = task.call_options(options);
    return operation == Operation::kSolve   ? client.solve(set, own)
           : operation == Operation::kCount ? client.count(set, own)
                                            : client.intersect(set, own, threshold);
  });
}

nb::bytes ballot(const Client& client, const Hooks& hooks, const Set& set) {
  const std::string bytes =
      attend(hooks, [=](Task& task) { return client.ballot(set, task.reporter()).bytes; });
  return nb::bytes(bytes.data(), bytes.size());
}

std::vector<Delivery> deliver(const Client& client, const Hooks& hooks, const CallOptions& options,
                              const std::vector<nb::bytes>& given) {
  Texts ballots;
  for (const nb::bytes& each : given) ballots.emplace_back(each.c_str(), each.size());
  return attend(hooks, [=, ballots = std::move(ballots)](Task& task) {
    return client.deliver(ballots, task.call_options(options));
  });
}

}  // namespace

void bind_client(nb::module_& module) {
  bind_replies(module);
  nb::class_<CallOptions>(module, "CallOptions")
      .def(nb::init<>())
      .def_rw("deadline", &CallOptions::deadline)
      .def_rw("timeout", &CallOptions::timeout);
  nb::class_<ResultQuery>(module, "ResultQuery")
      .def(nb::init<>())
      .def_rw("operation", &ResultQuery::operation)
      .def_rw("wait", &ResultQuery::wait)
      .def_rw("set", &ResultQuery::set);
  nb::class_<Client>(module, "Client")
      .def(nb::init<net::Job, net::PrivateKey>())
      .def("lead", &lead, nb::arg("hooks"), nb::arg("options"), nb::arg("operation"),
           nb::arg("set"), nb::arg("threshold").none())
      .def("ballot", &ballot)
      .def("deliver", &deliver)
      .def(
          "submit",
          [](const Client& client, const Hooks& hooks, const CallOptions& options, const Set& set) {
            return attend(
                hooks, [=](Task& task) { return client.submit(set, task.call_options(options)); });
          })
      .def("result",
           [](const Client& client, const Hooks& hooks, const CallOptions& options,
              const ResultQuery& query) {
             return attend(hooks, [=](Task& task) {
               return client.result(query, task.call_options(options));
             });
           })
      .def("attendance",
           [](const Client& client, const Hooks& hooks, const CallOptions& options, bool wait) {
             return attend(hooks, [=](Task& task) {
               return client.attendance(wait, task.call_options(options));
             });
           })
      .def("check", [](const Client& client, const Hooks& hooks, const CallOptions& options) {
        return attend(hooks, [=](Task& task) { return client.check(task.call_options(options)); });
      });
}

}  // namespace dofsp::python
