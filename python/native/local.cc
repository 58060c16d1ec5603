#include "bindings.h"

namespace dofsp::python {
namespace {

template <typename T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

void bind_results(nb::module_& module) {
  nb::class_<Cost>(module, "Cost")
      .def_ro("rounds", &Cost::rounds)
      .def_ro("bytes", &Cost::bytes)
      .def_ro("field", &Cost::field)
      .def_ro("symbols", &Cost::symbols)
      .def_ro("upload_symbols", &Cost::upload_symbols)
      .def_ro("download_symbols", &Cost::download_symbols);
  nb::class_<Group>(module, "Group")
      .def_ro("items", &Group::items)
      .def_ro("score", &Group::score)
      .def_ro("total", &Group::total);
  nb::class_<Receipt>(module, "Receipt")
      .def_ro("party", &Receipt::party)
      .def_ro("id", &Receipt::id)
      .def_prop_ro("time", [](const Receipt& receipt) { return seconds_of(receipt.time); });
  nb::class_<Result>(module, "Result")
      .def_ro("status", &Result::status)
      .def_ro("items", &Result::items)
      .def_ro("count", &Result::count)
      .def_ro("score", &Result::score)
      .def_ro("cost", &Result::cost)
      .def_ro("total", &Result::total)
      .def_ro("ranking", &Result::ranking)
      .def_ro("absent", &Result::absent)
      .def_ro("counted", &Result::counted);
}

// The array is Python's, so this is done within the call. It takes milliseconds.
Set set_of_mask(const Catalog& catalog, const Array<bool>& mask) {
  std::optional<Set> set;
  std::exception_ptr failure;
  without_gil([&] {
    try {
      set = catalog.set_of_mask({reinterpret_cast<const std::uint8_t*>(mask.data()), mask.size()});
    } catch (...) {
      failure = std::current_exception();
    }
  });
  if (!set) std::rethrow_exception(failure);
  return *set;
}

void bind_catalog(nb::module_& module) {
  nb::class_<Set>(module, "Set").def("size", &Set::size);
  nb::class_<Catalog>(module, "Catalog")
      .def_static("read",
                  [](const Hooks& hooks, const std::string& path, const CatalogOptions& options) {
                    return attend(hooks, [=](Task& task) {
                      return Catalog::read(path, reporting(options, task));
                    });
                  })
      .def_static("read_model",
                  [](const Hooks& hooks, const std::string& path) {
                    return attend(hooks, [=](Task& task) {
                      return Catalog::read_model(path, task.reporter());
                    });
                  })
      .def_static("of",
                  [](const Hooks& hooks, Texts names, Texts scores, Goal goal) {
                    return attend(
                        hooks, [names = std::move(names), scores = std::move(scores), goal](Task&) {
                          return Catalog::of(names, scores, goal);
                        });
                  })
      .def_static("scored",
                  [](const Hooks& hooks, const Array<double>& given, Goal goal) {
                    return attend(hooks,
                                  [scores = std::vector(given.data(), given.data() + given.size()),
                                   goal](Task&) { return Catalog::scored(scores, goal); });
                  })
      .def_static("ranked", &Catalog::ranked)
      .def("size", &Catalog::size)
      .def("name", &Catalog::name)
      .def("read_set",
           [](const Catalog& catalog, const Hooks& hooks, const std::string& path,
              const SetOptions& options) {
             return attend(hooks, [=](Task& task) {
               return catalog.read_set(path, reporting(options, task));
             });
           })
      .def("set_of",
           [](const Catalog& catalog, const Hooks& hooks, Texts names, const SetOptions& options) {
             return attend(hooks, [=, names = std::move(names)](Task& task) {
               return catalog.set_of(names, reporting(options, task));
             });
           })
      .def("set_rated",
           [](const Catalog& catalog, const Hooks& hooks, Texts names, Texts ratings,
              const SetOptions& options) {
             return attend(hooks,
                           [=, names = std::move(names), ratings = std::move(ratings)](Task& task) {
                             return catalog.set_rated(names, ratings, reporting(options, task));
                           });
           })
      .def("set_where",
           [](const Catalog& catalog, const Hooks& hooks, const std::string& conditions,
              const SetOptions& options) {
             return attend(hooks, [=](Task& task) {
               return catalog.set_where(conditions, reporting(options, task));
             });
           })
      .def("set_of_mask", &set_of_mask);
}

Result run_here(const Hooks& hooks, Operation operation, const Catalog& catalog,
                const std::vector<Set>& sets, const Options& options,
                std::optional<std::uint64_t> threshold) {
  return attend(hooks, [=](Task& task) {
    Options own = reporting(options, task);
    own.progress = task.progress();
    return operation == Operation::kSolve   ? solve(catalog, sets, own)
           : operation == Operation::kCount ? count(catalog, sets, own)
                                            : intersect(catalog, sets, own, threshold);
  });
}

// Days count from 1970, and times are in minutes.
std::string slots_text(const Hooks& hooks, int first, int last, const std::array<bool, 7>& days,
                       const std::vector<std::pair<int, int>>& hours, int length, int every,
                       const std::string& zone) {
  using std::chrono::minutes, std::chrono::sys_days;
  SlotOptions options{sys_days(std::chrono::days(first)),
                      sys_days(std::chrono::days(last)),
                      days,
                      {},
                      minutes(length),
                      minutes(every),
                      zone};
  for (const auto& [from, to] : hours) options.hours.emplace_back(from, to);
  return attend(hooks, [options](Task&) { return make_slots(options); });
}

}  // namespace

void bind_local(nb::module_& module) {
  bind_results(module);
  bind_catalog(module);
  module.def("run", &run_here, nb::arg("hooks"), nb::arg("operation"), nb::arg("catalog"),
             nb::arg("sets"), nb::arg("options"), nb::arg("threshold").none());
  module.def("slots", &slots_text);
}

}  // namespace dofsp::python
