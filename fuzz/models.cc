#include "input.h"
#include "input/catalog/catalogs.h"
#include "input/models/grid.h"

// A model, constraints and a list of points. Only InputError may come of them.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp;
  fuzz::Input input(data, size);
  try {
    const Text text = decode_text("model", input.file());
    const TomlReader in(text);
    if (Grid(in, in.table(in.require(in.root(), "variables"))).size() > 500) return 0;
    const auto model = model_catalog(text);
    for (const std::uint64_t item : {std::uint64_t{0}, model->size() / 2, model->size() - 1}) {
      fuzz::require(model->find_one(model->name(item)) == item && !model->score(item).empty());
    }
    fuzz::require(model->satisfying(decode_text("constraints", input.file()), {}).size() ==
                  model->size());
    fuzz::require(model->listed(decode_text("points", input.file()), {}).items.size() ==
                  model->size());
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
