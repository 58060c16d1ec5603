#include <map>
#include <regex>
#include <set>
#include <sstream>

#include "support/checks.h"

namespace dofsp::test {
namespace {

namespace fs = std::filesystem;

// Each source's text, by the path that others include it with.
using Sources = std::map<std::string, std::string>;

Sources sources() {
  Sources all;
  for (const auto& [folder, base] :
       {std::pair{"/src", "/src"}, {"/cli", ""}, {"/include", "/include"}}) {
    for (const auto& entry :
         fs::recursive_directory_iterator(std::string(DOFSP_SOURCE_DIR) + folder)) {
      if (entry.is_regular_file())
        all[entry.path().lexically_relative(std::string(DOFSP_SOURCE_DIR) + base)] =
            read_file(entry.path());
    }
  }
  return all;
}

Words matches(const std::string& text, const std::regex& pattern) {
  return {std::sregex_token_iterator(text.begin(), text.end(), pattern, 1), {}};
}

// Each folder's row in the picture, from the top. The public headers lie under all of them.
std::map<std::string, int> rows() {
  std::map<std::string, int> found = {{"dofsp/", 1000}};
  std::istringstream page(read_file(DOFSP_SOURCE_DIR "/docs/architecture.md"));
  int row = 0;
  for (std::string line; std::getline(page, line); ++row) {
    if (!line.starts_with("│")) continue;
    for (const std::string& folder : matches(line, std::regex(" ([a-z/]+/)(?= )")))
      found[folder] = row;
  }
  return found;
}

std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

Words breaches(const Sources& files) {
  const std::map<std::string, int> row = rows();
  const std::regex include(R"re(#include ["<]([^">]+)[">])re");
  Words found;
  for (const auto& [path, text] : files) {
    const std::string from = folder_of(path);
    for (const std::string& written : matches(text, include)) {
      std::string header = written;
      for (const std::string& base : {from, std::string("cli/")}) {
        if (const std::string near = fs::path(base + written).lexically_normal();
            files.contains(near))
          header = near;
      }
      const std::string to = folder_of(header);
      const bool sees_grpc = header.starts_with("grpc") || header.ends_with(".grpc.pb.h");
      const bool past_api =
          from.starts_with("cli/") && (to.starts_with("net/") || to.starts_with("api/") ||
                                       (to.starts_with("input/") && to != "input/values/"));
      const bool upwards = row.contains(to) && to != from && row.at(to) <= row.at(from);
      const bool leaks = from == "dofsp/" && to != from && header.find('.') != header.npos;
      if (upwards || past_api || leaks || (sees_grpc && from != "net/transport/"))
        found.push_back(path + " includes " + header);
    }
  }
  return found;
}

TEST(Folders, ThePictureHasJustTheFoldersThatExist) {
  std::set<std::string> real, drawn;
  for (const auto& source : sources()) real.insert(folder_of(source.first));
  for (const auto& folder : rows()) drawn.insert(folder.first);
  EXPECT_EQ(drawn, real);
}

TEST(Folders, EachIncludesOnlyThoseBelowIt) { EXPECT_THAT(breaches(sources()), IsEmpty()); }

TEST(Folders, ABreachIsNoticed) {
  for (const auto& [path, header] : {std::pair{"algebra/x.cc", "text/text.h"},
                                     {"protocol/sieve/x.cc", "protocol/paper/paper.h"},
                                     {"net/job/x.cc", "../store/state.h"},
                                     {"cli/x.cc", "net/job/job_spec.h"},
                                     {"dofsp/x.h", "sqlite3.h"},
                                     {"net/run/x.cc", "grpcpp/grpcpp.h"}}) {
    const Sources files = {{path, std::string("#include \"") + header + "\""},
                           {"net/store/state.h", ""}};
    EXPECT_EQ(breaches(files).size(), 1U) << path;
  }
}

// From fmt 11 on, only that header has it.
TEST(Folders, JoiningIncludesItsHeader) {
  for (const auto& [path, text] : sources())
    EXPECT_TRUE(text.find("fmt::join") == text.npos || text.find("<fmt/ranges.h>") != text.npos)
        << path;
}

}  // namespace
}  // namespace dofsp::test
