#include "bindings.h"

namespace dofsp::python {
namespace {

// `words` are in the order of the values. The package takes them from its callers.
template <typename Enum>
void bind_enum(nb::module_& module, const char* name, std::initializer_list<const char*> words) {
  nb::enum_<Enum> bound(module, name);
  int value = 0;
  for (const char* word : words) bound.value(word, static_cast<Enum>(value++));
}

}  // namespace

void bind_options(nb::module_& module) {
  bind_enum<Scheme>(module, "Scheme", {"sieve", "shares", "paper", "naive", "pair", "trio"});
  bind_enum<Topology>(module, "Topology", {"ring", "star"});
  bind_enum<Goal>(module, "Goal", {"minimize", "maximize"});
  bind_enum<DecimalMark>(module, "DecimalMark", {"detect", "point", "comma"});
  bind_enum<MissingScores>(module, "MissingScores", {"last", "skip", "error"});
  bind_enum<ScoreKind>(module, "ScoreKind", {"detect", "number", "date", "version"});
  bind_enum<DateOrder>(module, "DateOrder", {"detect", "dmy", "mdy"});
  bind_enum<Preference>(module, "Preference", {"score", "most", "highest", "lowest"});
  bind_enum<Status>(module, "Status", {"optimal", "found", "infeasible", "below_threshold"});
  bind_enum<Operation>(module, "Operation", {"solve", "intersect", "threshold", "count"});
  bind_enum<net::Randomness>(module, "Randomness", {"seeded", "pads"});
  bind_enum<net::Role>(module, "Role", {"leader", "replica", "holder", "helper", "submitter"});

  nb::class_<Ratings>(module, "Ratings")
      .def(nb::init<>())
      .def_rw("column", &Ratings::column)
      .def_rw("scale", &Ratings::scale);
  nb::class_<Question>(module, "Question")
      .def(nb::init<>())
      .def_rw("top", &Question::top)
      .def_rw("quorum", &Question::quorum)
      .def_rw("require", &Question::require)
      .def_rw("prefer", &Question::prefer)
      .def_rw("ratings", &Question::ratings);
  nb::class_<CatalogOptions>(module, "CatalogOptions")
      .def(nb::init<>())
      .def_rw("score_column", &CatalogOptions::score_column)
      .def_rw("goal", &CatalogOptions::goal)
      .def_rw("item_column", &CatalogOptions::item_column)
      .def_rw("decimal_mark", &CatalogOptions::decimal_mark)
      .def_rw("no_header", &CatalogOptions::no_header)
      .def_rw("missing", &CatalogOptions::missing)
      .def_rw("score_kind", &CatalogOptions::score_kind)
      .def_rw("dates", &CatalogOptions::dates)
      .def_rw("sheet", &CatalogOptions::sheet);
  nb::class_<SetOptions>(module, "SetOptions")
      .def(nb::init<>())
      .def_rw("column", &SetOptions::column)
      .def_rw("strict", &SetOptions::strict)
      .def_rw("quote_items", &SetOptions::quote_items)
      .def_rw("answers", &SetOptions::answers)
      .def_rw("exclude", &SetOptions::except)
      .def_rw("dates", &SetOptions::dates)
      .def_rw("sheet", &SetOptions::sheet)
      .def_rw("ratings", &SetOptions::ratings);
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_rw("scheme", &Options::scheme)
      .def_rw("topology", &Options::topology)
      .def_rw("replicas", &Options::replicas)
      .def_rw("leader", &Options::leader)
      .def_rw("helpers", &Options::helpers)
      .def_rw("as_published", &Options::as_published)
      .def_rw("threads", &Options::threads)
      .def_rw("question", &Options::question);
}

}  // namespace dofsp::python
