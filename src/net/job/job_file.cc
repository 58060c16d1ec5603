#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "net/job/job_spec.h"
#include "problem/names.h"
#include "text/toml_reader.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

template <typename Enum, std::size_t kSize>
Enum choice(const TomlReader& in, const toml::node* node,
            const std::array<std::string_view, kSize>& names) {
  if (node == nullptr) return Enum{};
  const auto value = from_name<Enum>(names, in.string(*node));
  if (!value)
    in.fail(*node,
            fmt::format("{} is not one of: {}", quote(in.string(*node)), fmt::join(names, ", ")));
  return *value;
}

// Reads text, and puts the line on whatever `use` finds wrong with it.
template <typename Use>
auto checked(const TomlReader& in, const toml::node& node, Use use) {
  const std::string text = in.string(node);
  try {
    return use(text);
  } catch (const InputError& error) {
    in.fail(node, error.what());
  }
}

MemberSpec read_member(const TomlReader& in, const toml::table& table) {
  in.allow_only(table, {"name", "full_name", "party", "role", "address", "key"});
  for (const std::string_view key : {"name", "party"}) {
    if (table.contains(key)) checked(in, *table.get(key), check_name);
  }
  if (table.contains("address")) checked(in, *table.get("address"), check_address);
  if (table.contains("full_name")) checked(in, *table.get("full_name"), check_caption);
  const std::string name = in.string(in.require(table, "name"));
  return {name,
          in.string(table, "party").value_or(name),
          choice<Role>(in, &in.require(table, "role"), kRoleNames),
          in.string(table, "address").value_or(""),
          checked(in, in.require(table, "key"), Certificate::parse),
          in.string(table, "full_name").value_or("")};
}

std::string_view total_key(Preference total) {
  return total == Preference::kHighestTotal ? "maximize_total" : "minimize_total";
}

void read_catalog(const TomlReader& in, const toml::table& table, JobSpec& job) {
  job.is_model = table.contains("model");
  if (job.is_model) {
    in.allow_only(table, {"model"});
  } else {
    in.allow_only(table, {"file", "minimize", "maximize", "item", "decimal", "no_header", "missing",
                          "score_kind", "dates", "sheet"});
  }
  job.catalog_file = in.string(in.require(table, job.is_model ? "model" : "file"));
  const auto maximize = in.string(table, "maximize");
  if (maximize && table.contains("minimize"))
    in.fail(table, "minimize and maximize conflict; keep one");
  job.catalog = {in.string(table, "minimize").value_or(maximize.value_or("")),
                 maximize ? Goal::kMaximize : Goal::kMinimize,
                 in.string(table, "item").value_or(""),
                 choice<DecimalMark>(in, table.get("decimal"), kDecimalMarkNames)};
  if (const toml::node* headless = table.get("no_header"))
    job.catalog.no_header = in.boolean(*headless);
  job.catalog.missing = choice<MissingScores>(in, table.get("missing"), kMissingNames);
  job.catalog.score_kind = choice<ScoreKind>(in, table.get("score_kind"), kScoreKindNames);
  job.catalog.dates = choice<DateOrder>(in, table.get("dates"), kDateOrderNames);
  job.catalog.sheet = in.string(table, "sheet").value_or("");
}

void read_question(const TomlReader& in, const toml::table& table, JobSpec& job) {
  in.allow_only(table,
                {"top", "quorum", "require", "most", "maximize_total", "minimize_total", "scale"});
  Question& question = job.question;
  if (const toml::node* top = table.get("top")) question.top = in.positive(*top);
  if (const toml::node* quorum = table.get("quorum")) question.quorum = in.positive(*quorum);
  if (const toml::node* require = table.get("require")) {
    for (const toml::node& name : in.array(*require)) job.required.push_back(in.string(name));
  }
  if (table.contains("most") && in.boolean(*table.get("most"))) question.prefer = Preference::kMost;
  for (const Preference total : {Preference::kHighestTotal, Preference::kLowestTotal}) {
    const std::optional<std::string> column = in.string(table, total_key(total));
    if (!column) continue;
    if (question.prefer != Preference::kScore)
      in.fail(table, "most, maximize_total and minimize_total conflict; keep one");
    question.prefer = total;
    question.ratings.column = *column;
  }
  if (table.contains("scale")) checked(in, *table.get("scale"), Scale::parse);
  question.ratings.scale = in.string(table, "scale").value_or("");
}

std::string entry(std::string_view key, std::string_view value) {
  const toml::value<std::string> text{std::string(value)};
  std::ostringstream line;
  line << key << " = " << toml::toml_formatter(text, toml::format_flags::allow_unicode_strings)
       << '\n';
  return line.str();
}

std::string question_table(const JobSpec& job) {
  const Question& question = job.question;
  std::string text;
  if (question.top > 0) text += fmt::format("top = {}\n", question.top);
  if (question.quorum > 0) text += fmt::format("quorum = {}\n", question.quorum);
  if (!job.required.empty())
    text += fmt::format("require = [\"{}\"]\n", fmt::join(job.required, "\", \""));
  if (question.prefer == Preference::kMost) text += "most = true\n";
  if (job.criteria.sums()) text += entry(total_key(question.prefer), question.ratings.column);
  if (!question.ratings.scale.empty()) text += entry("scale", question.ratings.scale);
  return text.empty() ? "" : "\n[question]\n" + text;
}

}  // namespace

JobSpec read_job(const fs::path& path) {
  if (fs::is_directory(path))
    throw InputError(path.string() + " is a folder; give the job file, such as " +
                     (path / "job.toml").string());
  JobSpec job = parse_job(read_text(path));
  job.catalog_file = path.parent_path() / job.catalog_file;
  return job;
}

JobSpec parse_job(const Text& text) {
  const TomlReader in(text);
  const toml::table& root = in.root();
  const unsigned version = in.version(in.require(root, "version"), kJobVersion);
  in.allow_only(root, {"version", "id", "title", "scheme", "topology", "randomness", "allow",
                       "max_runs", "min_answers", "question", "catalog", "node"});
  JobSpec job;
  job.version = version;
  checked(in, in.require(root, "id"), check_name);
  job.id = in.string(in.require(root, "id"));
  if (root.contains("title")) checked(in, *root.get("title"), check_caption);
  job.title = in.string(root, "title").value_or("");
  job.scheme = choice<Scheme>(in, root.get("scheme"), kSchemeNames);
  job.topology = choice<Topology>(in, root.get("topology"), kTopologyNames);
  job.randomness = choice<Randomness>(in, root.get("randomness"), kRandomnessNames);
  if (const toml::node* limit = root.get("max_runs")) job.max_runs = in.positive(*limit);
  if (const toml::node* allow = root.get("allow")) {
    job.allowed.clear();
    for (const toml::node& word : in.array(*allow)) {
      job.allowed.push_back(choice<Operation>(in, &word, kOperationNames));
      if (job.allowed.back() == Operation::kThreshold)
        in.fail(word, "a threshold is part of intersect; allow that");
    }
    if (job.allowed.empty()) in.fail(*allow, "nothing is allowed; list solve, intersect or count");
  }
  if (const toml::node* least = root.get("min_answers")) job.min_answers = in.positive(*least);
  if (const toml::node* question = root.get("question"))
    read_question(in, in.table(*question), job);
  read_catalog(in, in.table(in.require(root, "catalog")), job);
  for (const toml::node& node : in.array(in.require(root, "node")))
    job.members.push_back(read_member(in, in.table(node)));
  try {
    job.arrange();
  } catch (const InputError& error) {
    throw InputError(text.name + ": " + error.what());
  }
  return job;
}

std::string format_member(const MemberSpec& member) {
  std::string text = "\n[[node]]\n" + entry("name", member.name) +
                     entry("role", kRoleNames.at(static_cast<std::size_t>(member.role)));
  if (!member.full_name.empty()) text += entry("full_name", member.full_name);
  if (member.party != member.name) text += entry("party", member.party);
  if (!member.address.empty()) text += entry("address", member.address);
  return text + entry("key", member.key.text());
}

std::string format_job(const JobSpec& job) {
  std::vector<std::string_view> allowed;
  for (const Operation operation : job.allowed) allowed.push_back(name_of(operation));
  std::string text =
      fmt::format("# A dofsp job. It is public, and every node holds a copy.\nversion = {}\n",
                  job.version) +
      entry("id", job.id) + (job.title.empty() ? "" : entry("title", job.title)) +
      entry("scheme", name_of(job.scheme)) + entry("topology", name_of(job.topology)) +
      entry("randomness", kRandomnessNames.at(static_cast<std::size_t>(job.randomness))) +
      fmt::format("allow = [\"{}\"]\nmax_runs = {}\n", fmt::join(allowed, "\", \""), job.max_runs) +
      (job.min_answers > 0 ? fmt::format("min_answers = {}\n", job.min_answers) : "") +
      question_table(job) + "\n[catalog]\n" +
      entry(job.is_model ? "model" : "file", job.catalog_file.string());
  const CatalogOptions& catalog = job.catalog;
  if (!catalog.score_column.empty())
    text += entry(catalog.goal == Goal::kMinimize ? "minimize" : "maximize", catalog.score_column);
  if (!catalog.item_column.empty()) text += entry("item", catalog.item_column);
  if (catalog.decimal_mark != DecimalMark::kDetect)
    text += entry("decimal", name_of(catalog.decimal_mark));
  const auto add_choice = [&](std::string_view key, auto value, const auto& names) {
    if (value != decltype(value){}) text += entry(key, names.at(static_cast<std::size_t>(value)));
  };
  if (catalog.no_header) text += "no_header = true\n";
  add_choice("missing", catalog.missing, kMissingNames);
  add_choice("score_kind", catalog.score_kind, kScoreKindNames);
  add_choice("dates", catalog.dates, kDateOrderNames);
  if (!catalog.sheet.empty()) text += entry("sheet", catalog.sheet);
  for (const MemberSpec& member : job.members) text += format_member(member);
  return text;
}

}  // namespace dofsp::net
