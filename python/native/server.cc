#include <utility>

#include "bindings.h"

namespace dofsp::python {
namespace {

// What a server's threads have to say. A thread of Python's collects it, so no run waits for the
// GIL.
class Mailbox {
 public:
  struct Letter {
    bool is_warning = false;
    std::string text{};
    std::optional<net::Announcement> result{};
  };

  void post(Letter letter) {
    const std::lock_guard lock(mutex_);
    letters_.push_back(std::move(letter));
    changed_.notify_all();
  }

  void close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    changed_.notify_all();
  }

  // After a wait, none means that it is closed.
  std::vector<Letter> collect(bool wait) {
    std::vector<Letter> letters;
    without_gil([&] {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return !wait || closed_ || !letters_.empty(); });
      letters.swap(letters_);
    });
    return letters;
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Letter> letters_;
  bool closed_ = false;
};

struct Serving {
  std::shared_ptr<Mailbox> mailbox;
  std::shared_ptr<net::Server> server;
};

Serving start(const Hooks& hooks, const net::Job& job, const net::PrivateKey& key,
              const std::optional<Set>& set, net::ServerOptions options) {
  const auto mailbox = std::make_shared<Mailbox>();
  options.on_result = [mailbox](const net::Announcement& heard) {
    mailbox->post({.result = heard});
  };
  options.report = [mailbox](Severity severity, const std::string& text) {
    mailbox->post({severity == Severity::kWarning, text});
  };
  return {mailbox, attend(hooks, [=](Task&) {
            return std::make_shared<net::Server>(job, key, set, options);
          })};
}

}  // namespace

void bind_server(nb::module_& module) {
  nb::class_<net::ServerOptions>(module, "ServerOptions")
      .def(nb::init<>())
      .def_rw("state_folder", &net::ServerOptions::state_folder)
      .def_rw("pad_folder", &net::ServerOptions::pad_folder)
      .def_rw("listen", &net::ServerOptions::listen)
      .def_rw("timeout", &net::ServerOptions::timeout);
  nb::class_<Mailbox::Letter>(module, "Letter")
      .def_ro("is_warning", &Mailbox::Letter::is_warning)
      .def_prop_ro("text", [](const Mailbox::Letter& letter) { return to_str(letter.text); })
      .def_ro("result", &Mailbox::Letter::result);
  nb::class_<Serving>(module, "Server")
      .def_static("start", &start, nb::arg("hooks"), nb::arg("job"), nb::arg("key"),
                  nb::arg("set").none(), nb::arg("options"))
      .def("address", [](const Serving& self) { return self.server->address(); })
      .def("collect", [](const Serving& self, bool wait) { return self.mailbox->collect(wait); })
      .def("replace_set",
           [](const Serving& self, const Hooks& hooks, const Set& set) {
             Task::run(hooks, [self, set](Task&) { self.server->replace_set(set); });
           })
      .def("stop", [](const Serving& self, const Hooks& hooks) {
        Task::run(hooks, [self](Task&) {
          self.server->stop();
          self.mailbox->close();
        });
      });
}

}  // namespace dofsp::python
