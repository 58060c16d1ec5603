#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/net/internals.h"
#include "input/catalog/catalogs.h"
#include "input/catalog/files.h"
#include "input/tables/people.h"
#include "net/job/roster.h"
#include "net/store/pad_format.h"
#include "protocol/scheme.h"
#include "random/sources.h"
#include "text/amounts.h"
#include "text/unicode.h"

// The files that a job starts with: its own, and its pads.
namespace dofsp::net {
namespace {

JobSpec spec_of(const JobOptions& options) {
  if (options.catalog.empty() == options.model.empty())
    throw InputError("a job needs a catalog or a model; give one of the two");
  if (options.allow.empty())
    throw InputError("nothing is allowed; allow solve, intersect or count");
  if (std::ranges::count(options.allow, Operation::kThreshold) > 0)
    throw InputError("a threshold is part of intersect; allow that");
  if (options.max_runs == 0 || options.max_runs > INT64_MAX)
    throw InputError("the run limit is out of range; give one from 1 to 2^63 - 1");
  JobSpec spec;
  spec.id = to_hex(SystemStream().bits(128));
  spec.scheme = options.scheme;
  spec.topology = options.topology;
  spec.randomness = options.randomness;
  spec.allowed = options.allow;
  spec.max_runs = options.max_runs;
  spec.question = options.question;
  static_cast<void>(
      Criteria::of(options.question, options.parties.size() + options.invited.size()));
  spec.min_answers = options.min_answers;
  spec.title = options.title;
  if (!spec.title.empty()) check_caption(spec.title);
  if (options.invited.empty() != options.url.empty())
    throw InputError("invited people and the page's address go together; give --invite and --url");
  if (!options.url.empty()) page_url(options.url);
  const bool for_page = !options.invited.empty() || !options.title.empty();
  if (for_page && options.version == 1)
    throw InputError("dofsp 0.1 has no page; upgrade every node, and drop --job-version 1");
  spec.version = options.version.value_or(for_page ? kJobVersion : spec.least_safe_version());
  if (spec.version < 1 || spec.version > kJobVersion)
    throw InputError(
        fmt::format("a job has no version {}; give one from 1 to {}", spec.version, kJobVersion));
  spec.is_model = !options.model.empty();
  spec.catalog_file = spec.is_model ? "model.toml" : "catalog.csv";
  if (!spec.is_model) spec.catalog = options.reading;
  spec.catalog.report = {};
  return spec;
}

// It checks for room and for existing files before it writes any.
std::vector<Pad> write_pads(NewFiles& files, const JobSpec& spec,
                            const std::vector<PadShape>& shapes, std::uint64_t runs,
                            const fs::path& folder) {
  const auto path_of = [&](const PadShape& shape, NodeId node) {
    return folder / (spec.name(node) + ".pads") / shape.name;
  };
  double total = 0;
  for (const PadShape& shape : shapes) {
    for (const NodeId node : shape.members) {
      if (fs::exists(path_of(shape, node)))
        throw InputError(path_of(shape, node).string() +
                         " exists already; give --out a new folder for new pads");
      total += static_cast<double>(shape.slot_bytes + sizeof(Digest)) * static_cast<double>(runs);
    }
  }
  files.make_folder(folder, true);
  if (total > static_cast<double>(fs::space(folder).available)) {
    throw InputError(
        fmt::format("the pads need {}, more than {} has free; make them for fewer runs",
                    human_bytes(total), folder.string()));
  }
  std::vector<Pad> pads;
  for (const PadShape& shape : shapes) {
    Pad& pad = pads.emplace_back(Pad{shape.name, runs, shape.slot_bytes * runs, {}});
    std::vector<fs::path> paths;
    for (const NodeId node : shape.members) {
      pad.copies.push_back({spec.name(node), {paths.emplace_back(path_of(shape, node))}});
      if (shape.version == 1) pad.copies.back().files.push_back(sums_path(paths.back()));
    }
    write_pad(files, shape, runs, paths);
  }
  return pads;
}

}  // namespace

std::vector<std::string> read_people(const std::string& path, const Reporter& report) {
  return people_in(catalog_text(read_bytes(path), {.report = report}));
}

Job Job::create(const std::string& folder, const JobOptions& options) {
  JobSpec spec = spec_of(options);
  std::vector<GivenNode> given;
  for (const JobOptions::Node& node : options.nodes)
    given.push_back({Internals::certificate(node.key), node.address});
  const Roster roster = make_roster(options, given);
  spec.members = roster.members;
  for (const std::size_t party : options.question.require) {
    const std::size_t named = options.parties.size();
    spec.required.push_back(party < named ? options.parties[party]
                                          : roster.invited[party - named].public_key().name());
  }
  const Layout layout = spec.arrange();

  CatalogOptions reading = spec.catalog;
  reading.report = options.report;
  Text file = read_bytes(spec.is_model ? options.model : options.catalog);
  const Text text = spec.is_model ? to_text(file, options.report) : catalog_text(file, reading);
  Catalog catalog = Access::catalog(spec.is_model ? model_catalog(text, options.report)
                                                  : table_catalog(text, reading));
  if (text.is_sheet) {
    spec.catalog_file = file.content.substr(0, 100).find("opendocument") == std::string::npos
                            ? "catalog.xlsx"
                            : "catalog.ods";
  } else {
    file.content = text.content;
    spec.catalog.sheet.clear();
  }
  if (!Access::items(catalog).is_as_first_released() || reading.missing != MissingScores::kLast ||
      reading.score_kind != ScoreKind::kDetect || reading.dates != DateOrder::kDetect) {
    if (options.version == 1)
      throw InputError(text.name +
                       ": dofsp 0.1 cannot read this catalog as it is meant; upgrade every node, "
                       "and drop --job-version 1");
    spec.version = kJobVersion;
  }
  if (!roster.invited.empty()) check_takes_browsers(spec, catalog.size());
  const Levels& levels = Access::items(catalog).ranking().levels();
  for (const Operation operation : spec.allowed)
    make_plan(layout, levels, {operation}, false, spec.criteria);
  for (const std::string& caution :
       cautions(make_plan(layout, levels, {spec.allowed.front()}, false, spec.criteria), true))
    tell(options.report, Severity::kWarning, caution);
  if (spec.members.size() > layout.nodes())
    tell(options.report, Severity::kWarning,
         "the scheme leaves some replicas spare; they need not run");

  const fs::path root = folder;
  const fs::path copy = root / spec.catalog_file;
  check_absent(root / "job.toml");
  NewFiles files;
  files.make_folder(root, false);
  const bool in_place =
      fs::is_regular_file(copy) &&
      (text.is_sheet ? read_bytes(copy) : read_text(copy)).content == file.content;
  if (!in_place) files.write(copy, file.content);
  for (const auto* identities : {&roster.identities, &roster.invited}) {
    for (const Identity& identity : *identities)
      identity.save(files, root / "keys" / (identity.public_key().name() + ".key"));
  }
  if (!roster.invited.empty())
    files.write(root / "links.csv", invitation_table(spec, roster.invited, options.url), true);
  if (spec.randomness == Randomness::kPads && given.empty())
    write_pads(files, spec, pad_shapes(spec, layout, levels), spec.max_runs, root / "keys");
  files.write(root / "job.toml", format_job(spec));
  files.keep();
  spec.catalog_file = copy;
  return Job(std::make_shared<Parts>(std::move(spec), std::move(catalog)));
}

std::vector<Pad> Job::make_pads(const std::string& folder, const PadOptions& options) const {
  JobSpec spec = parts_->spec;
  if (has_equals(spec.scheme))
    throw InputError(
        "pair and trio rest on computation, which no pad can replace; for pads, make a job with "
        "--scheme shares");
  if (spec.randomness != Randomness::kPads)
    throw InputError(
        "this job is seeded, and needs no pads; to use them, set randomness = \"pads\" in it");
  if (options.runs == 0) throw InputError("pads for no run are no use; make them for one or more");
  const Layout layout = spec.arrange();
  std::vector<PadShape> shapes =
      pad_shapes(spec, layout, Access::items(catalog()).ranking().levels());
  if (!options.maker.empty()) {
    if (std::ranges::count(spec.members, options.maker, &MemberSpec::name) == 0)
      throw InputError(
          fmt::format("the job has no node {}; give --as a node's name", quote(options.maker)));
    std::erase_if(shapes, [&](const PadShape& shape) {
      return spec.name(shape.members.front()) != options.maker;
    });
  } else if (shapes.size() > 1) {
    tell(options.report, Severity::kWarning,
         "this host now sees every pad; between organisations, have each node make its own with "
         "--as NODE");
  }
  NewFiles files;
  std::vector<Pad> pads = write_pads(files, spec, shapes, options.runs.value_or(spec.max_runs),
                                     folder.empty() ? "." : folder);
  files.keep();
  return pads;
}

}  // namespace dofsp::net
