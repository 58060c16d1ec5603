#include "protocol/equals/gates.h"

#include "circuit/evaluation.h"

namespace dofsp {

std::vector<Bytes> run_circuit(Gates& gates, const Circuit& circuit, std::vector<Bytes> inputs,
                               std::uint64_t bits, bool own) {
  Evaluation evaluation(circuit, std::move(inputs));
  while (!evaluation.done()) {
    std::vector<std::uint32_t> owners;
    for (const Circuit::Gate& gate : evaluation.products()) {
      for (const std::uint32_t wire : {gate.x, gate.y})
        owners.push_back(own ? circuit.owners[wire] : Circuit::kSeveral);
    }
    evaluation.finish_layer(gates.multiply(evaluation.take_factors(), owners, bits));
  }
  const Bytes ones = gates.ones(bits);
  std::vector<Bytes> outputs;
  while (outputs.size() < circuit.outputs.size())
    outputs.push_back(evaluation.take_output(outputs.size(), ones));
  return outputs;
}

}  // namespace dofsp
