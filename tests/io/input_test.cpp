// The layer under every reader: files, encodings, numbers, and YAML and JSON documents.

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <iterator>
#include <string>
#include <string_view>

#include "io/saved_files.hpp"
#include "mamp/io/libraries/yaml_cpp.hpp"
#include "mamp/io/text/read_document.hpp"
#include "mamp/io/text/write_file.hpp"
#include "support/catch.hpp"

namespace mamp::test::readers::input {
namespace {

namespace fs = std::filesystem;
using namespace mamp::detail;

std::string outline(const Element& element) {
  if (element.is_null()) return "~";
  if (element.is_scalar()) return std::string(element.text());
  std::string text;
  if (element.is_list()) {
    for (const Element& item : element.items()) text += " " + outline(item);
    return "[" + text + " ]";
  }
  for (const auto& entry : element.entries()) {
    text += " " + std::string(entry.first) + "=" + outline(entry.second);
  }
  return "{" + text + " }";
}

Document yaml(const std::string& bytes) {
  return parse_yaml(decode_text(bytes, "f", Comments::hash), "f", scan_yaml);
}

/// The tree in brief, or why there is none.
template <class Parse>
std::string outcome(const Parse& parse) {
  try {
    const Document document = parse();
    return outline(document.root());
  } catch (const Error& fault) {
    return fault.what();
  }
}

std::string from_yaml(const std::string& text) {
  return outcome([&] { return yaml(text); });
}

std::string from_json(const std::string& text) {
  return outcome([&] { return parse_json(text, "f"); });
}

std::ptrdiff_t count_files(const Folder& folder) {
  return std::distance(fs::directory_iterator(folder.path()), fs::directory_iterator());
}

TEST_CASE("a file that cannot be read says why") {
  const Folder folder;
  const auto why = [](const fs::path& path) { return refusal([&] { return read_text(path); }); };
  CHECK_THAT(why(folder.path() / "ü.map"), ContainsSubstring("ü.map: no such file"));
  CHECK_THAT(why(folder.path()), ContainsSubstring("is a directory"));
  CHECK_THAT(why(""), ContainsSubstring("name is empty"));
  CHECK_THAT(why(folder.save("empty", "")), ContainsSubstring("is empty"));
  CHECK_THAT(why(folder.save("blank", "\xEF\xBB\xBF \r\n")), ContainsSubstring("is empty"));
  REQUIRE(::mkfifo((folder.path() / "pipe").c_str(), 0600) == 0);
  CHECK_THAT(why(folder.path() / "pipe"), ContainsSubstring("not a regular file"));
}

TEST_CASE("a file past the size limit is refused unread") {
  const Folder folder;
  const fs::path path = folder.save("sparse.yaml", "a");
  fs::resize_file(path, io::max_yaml_bytes + 1);
  CHECK_THAT(refusal([&] { return read_document(path, scan_yaml); }),
             ContainsSubstring("limit is 16777216"));
  fs::resize_file(path, io::max_file_bytes + 1);
  CHECK_THAT(refusal([&] { return read_text(path); }), ContainsSubstring("limit is 1073741824"));
}

TEST_CASE("a path in a file is relative to that file, with either separator") {
  CHECK(path_beside("a/b.yaml", "é/c.pgm") == "a/é/c.pgm");
  CHECK(path_beside("a/b.yaml", "maps\\c.pgm") == "a/maps/c.pgm");
  CHECK(path_beside("a/b.yaml", "/c.pgm") == "/c.pgm");
  CHECK(has_extension("a/B.MPrim", ".mprim"));
  CHECK_FALSE(has_extension("a.map.scen", ".map"));
}

TEST_CASE("every Unicode encoding and line end gives the same text") {
  const std::string text = "name: Zoë 🚚 a\u00A0b\n\nnext\n";
  for (const auto& saving : encodings_of(text)) {
    INFO(saving.first);
    CHECK(decode_text(saving.second, "f") == text);
  }
}

TEST_CASE("a legacy code page is refused with its line, except in comments") {
  CHECK(from_yaml("# Gr\xF6\xDF"
                  "e\na: 1 # \xE9\n") == "{ a=1 }");
  CHECK_THAT(from_yaml("# \xE9\r\n\r\na: Zo\xEB\n"),
             ContainsSubstring("line 3: the text is not UTF-8"));
  CHECK_THAT(from_yaml("a: 1\nb: 'x # \xE9'\n"),
             ContainsSubstring("line 2: the text is not UTF-8"));
}

TEST_CASE("binary data and broken UTF-16 are not taken for text") {
  CHECK_THAT(from_yaml("a: 1\n\x04"
                       "b: 2\n"),
             ContainsSubstring("line 2: control character 0x04"));
  CHECK_THAT(from_yaml(widened<char16_t>("a: 1\n", false) + "b"),
             ContainsSubstring("line 2: broken UTF-16"));
  CHECK_THAT(from_yaml(widened<char16_t>("a: ", false) + "\x01\xDC"),
             ContainsSubstring("broken UTF-16"));
}

TEST_CASE("numbers read the same under a decimal-comma locale") {
  const DecimalCommaLocale locale;
  CHECK(to_number("1.250") == 1.25);
  CHECK(to_number("+5e-2") == 0.05);
  CHECK(to_integer("3.0", 0, 9) == 3);
  CHECK(from_json(R"({"a": 1.250, "b": 12345})") == "{ a=1.250 b=12345 }");
  for (const char* text : {"", "1,5", "1.5m", "+-1", "nan", "inf", "1e999", "0x10"}) {
    CHECK_FALSE(to_number(text));
  }
  for (const char* text : {"2.5", "10", "-1", "1e30", "99999999999999999999"}) {
    CHECK_FALSE(to_integer(text, 0, 9));
  }
}

TEST_CASE("a decimal comma is named as the cause wherever it falls") {
  const Document document = yaml("a: 0,5\nb: [1,5, 2,5]\nc: {radius: 0,22}\n");
  const Element root = document.root();
  const auto comma = ContainsSubstring("decimal comma");
  CHECK_THAT(refusal([&] { return root.at("a").number(); }), comma);
  CHECK_THAT(refusal([&] { return root.at("b").numbers(2, 3, "[x, y]"); }), comma);
  CHECK_THAT(refusal([&] { root.at("c").allow_keys({"radius"}); }), comma);
  CHECK_THAT(from_json(R"({"a": 0,5})"), comma);
}

TEST_CASE("an error in a document names file, line and path") {
  const Document in_yaml = yaml("agents:\n  - {start: [1, 2]}\n  - {Start: [1, x]}\n");
  const Document in_json =
      parse_json("{\"agents\": [\n{\"start\": 1\n},{\"Start\": [1, \"x\"]}]}", "f");
  for (const Element& root : {in_yaml.root(), in_json.root()}) {
    const Element agent = root.at("AGENTS").items().at(1);
    CHECK(root.at("agents").items()[0].at("start").line() == 2);
    CHECK(refusal([&] { return agent.at("start").numbers(2, 2, "[x, y]"); }) ==
          "f: line 3, agents[1].Start[1]: expected a number, found 'x'");
    CHECK(refusal([&] { return agent.at("goal"); }) ==
          "f: line 3, agents[1]: the key 'goal' is missing");
    CHECK(refusal([&] {
            agent.allow_keys({"goal", "stars"});
          }) == "f: line 3, agents[1]: unknown key 'Start'; did you mean 'stars'?");
  }
}

TEST_CASE("a place is where a value is written, also among aliases and merged keys") {
  const Document document = yaml("- x\n- &r {a: 1}\n- *r\n- {<<: *r, b: 2}\n");
  const auto items = document.root().items();
  CHECK(items[2].place() == "line 2, [1]");
  CHECK(items[3].at("a").place() == "line 2, [1].a");
  CHECK(items[3].at("b").place() == "line 4, [3].b");
}

TEST_CASE("only a near miss gets a suggestion") {
  const auto hint = [](std::string_view word) {
    return suggestion(word, std::array<std::string_view, 3>{"goal", "turn_rate", "a"});
  };
  CHECK(hint("gaol") == "; did you mean 'goal'?");
  CHECK(hint("TurnRates") == "; did you mean 'turn_rate'?");
  for (const char* word : {"colour", "go", "b", "turn_radius"}) {
    CHECK(hint(word) == "; known: goal, turn_rate, a");
  }
}

TEST_CASE("a slip in YAML or JSON is named by its true cause") {
  const auto fence = ContainsSubstring("Markdown code fence");
  CHECK_THAT(from_yaml("```yaml\na: 1\n```\n"), fence);
  CHECK_THAT(from_yaml("a: 1\n```\n"), fence && ContainsSubstring("line 2"));
  CHECK_THAT(from_json("```json\n[1]\n```\n"), fence);
  CHECK_THAT(from_json("[1]\n```\n"), fence);
  CHECK_THAT(from_yaml("<<<<<<< HEAD\na: 1\n"), ContainsSubstring("merge conflict"));
  // Whether these are faults depends on the release of yaml-cpp.
  CHECK_THAT(from_yaml("b: 2\nc: {a:[1]}"),
             ContainsSubstring("needs a space") || ContainsSubstring("a=[ 1 ]"));
  for (const char* text : {"{a: why?, b: 1}", "{a: why? not}", "[why?]"}) {
    CHECK_THAT(from_yaml(text), ContainsSubstring("'?' needs quotes") || ContainsSubstring("why?"));
  }
  CHECK_THAT(from_yaml("{a: b[1]}"), ContainsSubstring("bracket needs quotes"));
  const Document tight = yaml("{a:1}");
  CHECK_THAT(refusal([&] { tight.root().allow_keys({"a"}); }), ContainsSubstring("needs a space"));
}

TEST_CASE("a known kind of file in place of text is named") {
  const Folder folder;
  const auto why = [&](const std::string& bytes) {
    return refusal([&] { return read_text(folder.save("f", bytes)); });
  };
  CHECK_THAT(why("\x1F\x8B\x08"), ContainsSubstring("gzip"));
  CHECK_THAT(why("version https://git-lfs.github.com/spec/v1\n"), ContainsSubstring("Git LFS"));
  CHECK_THAT(why("\n\n<!doctype html>"), ContainsSubstring("a web page"));
  CHECK_THAT(why("P5\n1 1\n255\n\xFE"), ContainsSubstring("a PGM image"));
  CHECK(why("BMW: 1\n") == "accepted");
  CHECK(why("# Octomap, flattened\nimage: a\n") == "accepted");
  CHECK(why("P2: 1\n") == "accepted");
}

TEST_CASE("the items of a long JSON list come one at a time, and stay out of the document") {
  std::string seen;
  const auto take = [&](const Element& item) {
    seen += item.at("a").place() + ": " + outline(item) + "; ";
  };
  const Document rest =
      parse_json("{\"b\": [{\"big\": [{}]}], \"big\": [{\"a\": 1},\n{\"a\": [{}]}], \"c\": [[2]]}",
                 "f", {"big", take});
  CHECK(seen == "line 1, big[0].a: { a=1 }; line 2, big[1].a: { a=[ { } ] }; ");
  CHECK(outline(rest.root()) == "{ b=[ { big=[ { } ] } ] big=[ ] c=[ [ 2 ] ] }");
}

TEST_CASE("typed getters take what YAML writers produce and nothing else") {
  const Document document = yaml("a: Yes\nb: OFF\nc: '0.5'\nd:\n\n\ne: 300\nf: .nan\n");
  const Element root = document.root();
  CHECK(root.at("a").boolean());
  CHECK_FALSE(root.at("b").boolean());
  CHECK(root.at("b").choice({"on", "off"}) == 1);
  CHECK(root.at("c").positive() == 0.5);
  CHECK(root.at("d").items().empty());
  CHECK(root.at("e").integer<std::size_t>() == 300);
  CHECK(refusal([&] { return root.at("d").text(); }) ==
        "f: line 4, d: expected text, found nothing");
  CHECK_THAT(refusal([&] { return root.at("e").integer(0, 255); }), ContainsSubstring("0 to 255"));
  CHECK_THAT(refusal([&] { return root.at("e").boolean(); }), ContainsSubstring("true or false"));
  CHECK_THAT(refusal([&] { return root.at("f").number(); }), ContainsSubstring("found '.nan'"));
}

TEST_CASE("a key that appears twice is refused, in any letter case") {
  CHECK(from_yaml("a: 1\nb: 2\na: 3\n") == "f: line 3: the key 'a' appears twice, first on line 1");
  CHECK_THAT(from_json(R"({"a": 1, "a": 2})"), ContainsSubstring("appears twice"));
  const Document document = yaml("speed: 1\nSpeed: 2\n");
  CHECK(refusal([&] { return document.root().at("speed"); }) ==
        "f: line 2: the key 'speed' appears twice");
}

TEST_CASE("tabs may indent YAML unless their width decides the meaning") {
  const std::string tree = "{ a=[ { b=1 c=2 } ] }";
  CHECK(from_yaml("a:\n\t- b: 1\n\t  c: 2\n") == tree);
  CHECK(from_yaml("a:\n\t- b: 1\n\t\tc: 2\n") == tree);
  CHECK(from_yaml("a:\n-\tb:\t1\n\tc: 2\n") == tree);
  CHECK(from_yaml("a:\n    - b: 1\n\t  c: 2\n") == tree);
  CHECK_THAT(from_yaml("a:\n  b:\n\tc: 1\n"),
             ContainsSubstring("line 3: the file's meaning depends on the width of a tab"));
}

TEST_CASE("tags, aliases and merge keys are read") {
  CHECK(from_yaml("- !!python/tuple [1, 2]\n- !!python/tuple\n  - 3\n") == "[ [ 1 2 ] [ 3 ] ]");
  CHECK(from_yaml("- &p [1]\n- *p\n") == "[ [ 1 ] [ 1 ] ]");
  CHECK(from_yaml("- &r {a: 1, b: 2}\n- {<<: *r, b: 3}\n") == "[ { a=1 b=2 } { b=3 a=1 } ]");
}

TEST_CASE("aliases that blow up or contain themselves are refused") {
  std::string laughs = "- &a0 [x, x]\n";
  for (int i = 1; i < 40; ++i) laughs += fmt::format("- &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  CHECK_THAT(from_yaml(laughs), ContainsSubstring("aliases expand past the limit"));
  CHECK_THAT(from_yaml("a: &a [1, *a]\n"), ContainsSubstring("a value that contains it"));
}

TEST_CASE("nesting is accepted up to the limit, written out or through aliases") {
  const auto nested = [](std::size_t depth, const std::string& inner) {
    return std::string(depth, '[') + inner + std::string(depth, ']');
  };
  const auto too_deep = ContainsSubstring("limit of 64 levels");
  for (const auto parse : {from_yaml, from_json}) {
    CHECK_THAT(parse(nested(io::max_nesting, "7")), ContainsSubstring("[ 7 ]"));
    CHECK_THAT(parse(nested(io::max_nesting + 1, "7")), too_deep);
    CHECK_THAT(parse(nested(20'000, "7")), too_deep);
  }
  CHECK_THAT(from_yaml("- &a " + nested(40, "7") + "\n- " + nested(40, "*a")), too_deep);
}

TEST_CASE("no part of a YAML file is dropped in silence") {
  CHECK(from_yaml("---\na: 1\n...\n") == "{ a=1 }");
  CHECK(from_yaml("a: 1\n---\n") == "{ a=1 }");
  CHECK_THAT(from_yaml("a: 1\n---\na: 2\n"), ContainsSubstring("line 3: a second YAML document"));
  CHECK_THAT(from_yaml("[1]\n, 2\n"), ContainsSubstring("stray text"));
  CHECK_THAT(from_yaml("a: \"x\nb: 2\n"), ContainsSubstring("a quote is never closed"));
  CHECK_THAT(from_yaml("a: [1, 2\n"), ContainsSubstring("line 1: not valid YAML"));
  CHECK_THAT(from_yaml("[1]: 2\n"), ContainsSubstring("a key must be a word"));
  CHECK_THAT(from_yaml("# nothing\n"), ContainsSubstring("holds no data"));
}

TEST_CASE("a backslash in double quotes gets advice, and never gives broken text") {
  for (const char* text :
       {R"(a: "maps\depot")", R"(a: "C:\Users\me")", R"(a: "\_")", R"(a: "\0")"}) {
    CHECK_THAT(from_yaml(text), ContainsSubstring("single quotes"));
  }
}

TEST_CASE("faults in JSON say what to change") {
  CHECK(from_json("[1, /* two */ 2] // end") == "[ 1 2 ]");
  CHECK_THAT(from_json("[1,\n2,\n]"),
             ContainsSubstring("line 3") && ContainsSubstring("comma after the last"));
  CHECK_THAT(from_json("[NaN]"), ContainsSubstring("NaN and Infinity"));
  CHECK_THAT(from_json("[1] 2"), ContainsSubstring("expected end of input"));
}

TEST_CASE("writing replaces a file, keeps its permissions and leaves nothing else") {
  const Folder folder;
  const fs::path path = folder.save("plän.json", "old text");
  fs::permissions(path, fs::perms::owner_all);
  check_writable(path);
  check_writable(folder.path() / "new.json");
  CHECK(read_bytes(path) == "old text");
  write_file(path, "new");
  CHECK(read_bytes(path) == "new");
  CHECK(fs::status(path).permissions() == fs::perms::owner_all);
  CHECK(count_files(folder) == 1);
}

TEST_CASE("a write that fails midway leaves the old file") {
  const Folder folder;
  const fs::path path = folder.save("plan.json", "old");
  rlimit usual{};
  REQUIRE(::getrlimit(RLIMIT_FSIZE, &usual) == 0);
  const rlimit small{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &small);
  const std::string why = refusal([&] { write_file(path, std::string(1000, 'x')); });
  ::setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  CHECK_THAT(why, ContainsSubstring("plan.json: cannot write"));
  CHECK(read_bytes(path) == "old");
  CHECK(count_files(folder) == 1);
}

TEST_CASE("writing goes through a symbolic link and keeps it") {
  const Folder folder;
  fs::create_symlink("target", folder.path() / "link");
  write_file(folder.path() / "link", "text");
  CHECK(fs::is_symlink(folder.path() / "link"));
  CHECK(read_bytes(folder.path() / "target") == "text");
  fs::create_symlink("loop", folder.path() / "loop");
  CHECK_THAT(refusal([&] { write_file(folder.path() / "loop", "x"); }), ContainsSubstring("links"));
  CHECK_THAT(refusal([&] { write_file(folder.path(), "x"); }), ContainsSubstring("is a directory"));
  CHECK_THAT(refusal([&] { check_writable(folder.path() / "a/b"); }),
             ContainsSubstring("directory does not exist"));
}

TEST_CASE("a pipe is written in place") {
  const Folder folder;
  const fs::path path = folder.path() / "pipe";
  REQUIRE(::mkfifo(path.c_str(), 0600) == 0);
  const int reader = ::open(path.c_str(), O_RDONLY | O_NONBLOCK);
  write_file(path, "text");
  std::string got(4, ' ');
  CHECK(::read(reader, got.data(), got.size()) == 4);
  ::close(reader);
  CHECK(got == "text");
  CHECK(fs::is_fifo(path));
}

TEST_CASE("standard output that is redirected to a file keeps what comes before and after") {
  const Folder folder;
  const fs::path path = folder.path() / "out";
  fs::create_symlink("/dev/fd/1", folder.path() / "stdout");
  std::fflush(stdout);
  const int usual = ::dup(1);
  const int redirected = ::creat(path.c_str(), 0600);
  ::dup2(redirected, 1);
  std::fputs("before ", stdout);
  const std::string why = refusal([&] { write_file(folder.path() / "stdout", "plan"); });
  std::fputs(" after", stdout);
  std::fflush(stdout);
  ::dup2(usual, 1);
  ::close(usual);
  ::close(redirected);
  CHECK(why == "accepted");
  CHECK(read_bytes(path) == "before plan after");
}

}  // namespace
}  // namespace mamp::test::readers::input
