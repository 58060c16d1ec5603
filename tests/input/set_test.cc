#include "input/catalog/catalogs.h"
#include "support/checks.h"

namespace dofsp::test {
namespace {

class Sets : public testing::Test {
 protected:
  // The items, or the error.
  std::string read(const std::string& content, SetOptions options = {}) {
    told_.clear();
    options.report = [&](Severity, const std::string& message) { told_ += message + "\n"; };
    std::string items;
    try {
      catalog_->listed(decode_text("f", content), options)
          .items.for_each_one([&](std::uint64_t item) {
            items += (items.empty() ? "" : "|") + catalog_->name(item);
          });
    } catch (const InputError& error) {
      return error.what();
    }
    return items;
  }

  std::shared_ptr<const RankedItems> catalog_ =
      table_catalog({"c",
                     "id,note\nant,\nCafé,\n\"Paris, France\",\n\"Rome, "
                     "Italy\",\n007,\nmw,\nMW,\nID,\n2024-01-31,\n"},
                    {});
  std::string told_;
};

TEST_F(Sets, ListsMatchAfterTrimmingNormalisingAndCase) {
  EXPECT_EQ(read(" ant \r\n\r\nCAFE\u0301\nant\nMW"), "ant|Café|MW");
  EXPECT_EQ(told_, "");
  EXPECT_EQ(read("Paris, France\nRome, Italy\n"), "Paris, France|Rome, Italy");
  EXPECT_EQ(read("\"Paris, France\"\nant\n"), "ant|Paris, France");
  EXPECT_EQ(read("Paris,\u00A0France\n"), "Paris, France");
  EXPECT_EQ(read("\n"), "");
}

TEST_F(Sets, AHeaderIsNotTakenForAnItemNorAnItemForAHeader) {
  EXPECT_EQ(read("id\nant\n"), "ant");
  EXPECT_EQ(read("ID\nant\n"), "ant|ID");
  EXPECT_EQ(read("ant\nID\nmw\n"), "ant|mw|ID");
  EXPECT_EQ(read("ant,1\nmw,2\nID,3\n007,4\n"), "ant|007|mw|ID");
  EXPECT_EQ(read("ant\nmw,2\n007,3\n"), "ant|007|mw");
  EXPECT_EQ(read("n,ID\n1,ant\n"), "ant");
  EXPECT_EQ(read("id\nant,\nmw,\n"), "ant|mw");
  EXPECT_EQ(read("# mine\nant\n", {.strict = true}), "ant");
  EXPECT_THAT(read("ent,4\nmw,3\n", {.strict = true}), HasSubstr("'ent' (line 1)"));
  EXPECT_THAT(read("ent\nant,3\nmw,4\n", {.strict = true}), HasSubstr("'ent' (line 1)"));
  EXPECT_THAT(read("name,kind\nant,x\nmw,id\n007,y\n"), HasSubstr("'name' and 'kind' both hold"));
  EXPECT_THAT(read("x > 1\n"), HasSubstr(".constraints"));
}

TEST_F(Sets, ATablesColumnIsFoundAndNamed) {
  EXPECT_EQ(read("Our list\n\nn;code\n1;ant\n2;007\n"), "ant|007");
  EXPECT_THAT(told_, HasSubstr("column 'code'"));
  EXPECT_EQ(read("other,id\nmw,ant\n007\n"), "ant");
  EXPECT_THAT(told_, HasSubstr("f:3: skipping rows"));
  EXPECT_THAT(read("from,to\nmw,ant\n"), HasSubstr("'from' and 'to' both hold"));
  EXPECT_EQ(read("from,to\nmw,ant\n", {"FROM"}), "mw");
  EXPECT_THAT(read("from,to\nmw,ant\n", {"via"}), HasSubstr("no column is named 'via'"));
  EXPECT_THAT(read("id,n\nParis, France,1\n"), HasSubstr("f:2: this row has 3 fields"));
}

TEST_F(Sets, MissesGetOneWarningWithTheirCause) {
  EXPECT_EQ(read("ant\n7\n7\nbee\n"), "ant");
  EXPECT_THAT(told_, AllOf(HasSubstr("2 items"), HasSubstr("'7' (line 2), 'bee' (line 4)"),
                           HasSubstr("leading zeros")));
  EXPECT_EQ(read("ant\n31-Jan\n"), "ant");
  EXPECT_THAT(told_, HasSubstr("date was respelled"));
  EXPECT_EQ(read("ant\nMw\n"), "ant");
  EXPECT_THAT(told_, HasSubstr("several items fit"));
  EXPECT_EQ(read("ant\nsecret\n", {.quote_items = false}), "ant");
  EXPECT_THAT(told_, AllOf(HasSubstr("line 2"), Not(HasSubstr("secret"))));
  EXPECT_THAT(read("ant\nbee\n", {.strict = true}), HasSubstr("--strict"));
  EXPECT_THAT(read("bee\nwasp\n"), HasSubstr("nothing in it matches"));
}

}  // namespace
}  // namespace dofsp::test
