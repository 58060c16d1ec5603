#include <dofsp/dofsp.h>

#include <iostream>

int main() {
  using Names = std::vector<std::string>;
  try {
    // With no scores, earlier items are better.
    const auto slots = dofsp::Catalog::of(Names{"Mon 9", "Mon 14", "Tue 9", "Wed 11"});
    const std::vector sets = {slots.set_of(Names{"Mon 9", "Tue 9", "Wed 11"}),
                              slots.set_of(Names{"Mon 14", "Tue 9", "Wed 11"})};
    for (const auto item : dofsp::solve(slots, sets).items) std::cout << slots.name(item) << '\n';
  } catch (const dofsp::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
