// A table in brackets is one of:
//
//   [ROW, ROW…]  or  ROW ROW…                   each an object or a list; streamed
//   {…, "data": [ROW, ROW…], …}                 our own tables, and pandas' "split" and "table"; streamed
//   {"x": COLUMN, …}  or  {"0": ROW, …}         pandas' "columns" and "index"; held in memory
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/tables/formats/nested_text.hpp"
#include "io/tables/formats/row_source.hpp"
#include "io/text/text.hpp"

namespace besselcert::io {
namespace {

using Kind = Token::Kind;

constexpr std::size_t most_held_bytes = 1U << 28U;
constexpr std::size_t sample_rows = 200;

/// A value, a list or an object. Anything nested within it is the one cell "[…]".
struct Item {
  std::size_t line = 0;
  bool single = false;
  Cells keys{};
  Cells cells{};
};

struct Member {
  std::string key;
  Item item;
};

class NestedRows {
 public:
  NestedRows(InputFile text, const KnownName& known) : tokens_(std::move(text)) {
    heading_.line = tokens_.peek().line;
    if (tokens_.peek(1).kind == Kind::key) {
      open_object(known);
    } else if (tokens_.peek(1).kind == Kind::open) {
      tokens_.take();
    }
    while (pending_.size() < sample_rows && streams_ && read_row()) {
    }
    if (!pending_.empty()) name_columns();
    has_lines_ = streams_ && (pending_.size() < 2 || pending_[0].line != pending_[1].line);
  }

  [[nodiscard]] Heading heading() const {
    Heading heading = heading_;
    for (const Member& constant : constants_) heading.names.push_back(constant.key);
    heading.width += constants_.size();
    if (are_default_labels(heading.names)) heading.names.clear();
    return heading;
  }

  std::optional<Row> next() {
    if (!streams_ && pending_.empty()) take_from_columns();
    if (streams_ && pending_.empty()) {
      held_bytes_ = 0;
      read_row();
    }
    if (pending_.empty()) return std::nullopt;
    Item item = std::move(pending_.front());
    pending_.pop_front();
    Row row{has_lines_ ? item.line : rows_given_ + 1, in_column_order(item)};
    ++rows_given_;
    for (const Member& constant : constants_) row.cells.push_back(constant.item.cells.front());
    return row;
  }

 private:
  std::string hold(Token token) {
    held_bytes_ += 2 * sizeof(std::string) + token.text.size();
    if (held_bytes_ > most_held_bytes) {
      tokens_.fail(token.line,
                   "this layout is held in memory, and is past the limit of 256 MiB; save a list of "
                   "records, JSON Lines or CSV");
    }
    return std::move(token.text);
  }

  std::string read_cell() {
    Token token = tokens_.take();
    if (token.kind == Kind::value) return hold(std::move(token));
    if (token.kind != Kind::open) tokens_.fail(token.line, "a value is missing");
    for (std::size_t depth = 1; depth > 0;) {
      const Kind kind = tokens_.take().kind;
      depth += kind == Kind::open ? 1 : 0;
      depth -= kind == Kind::close ? 1 : 0;
    }
    return hold({Kind::value, "[...]", token.line});
  }

  Item read_item() {
    Item item{tokens_.peek().line, tokens_.peek().kind != Kind::open};
    if (item.single) return {item.line, true, {}, {read_cell()}};
    tokens_.take();
    while (tokens_.peek().kind != Kind::close) {
      if (tokens_.peek().kind == Kind::key) item.keys.push_back(hold(tokens_.take()));
      item.cells.push_back(read_cell());
    }
    tokens_.take();
    if (!item.keys.empty() && item.keys.size() != item.cells.size()) {
      tokens_.fail(item.line, "a value has no key");
    }
    return item;
  }

  /// Reads members up to the end of the object, or into the first that is a list of rows.
  std::vector<Member> read_members() {
    std::vector<Member> members;
    while (tokens_.peek().kind == Kind::key) {
      std::string key = hold(tokens_.take());
      if (tokens_.peek().kind == Kind::open && tokens_.peek(1).kind == Kind::open) {
        if (in_object_) {
          tokens_.fail(tokens_.peek().line, excerpt(key) + " is a second table; keep one to a file");
        }
        in_object_ = true;
        tokens_.take();
        return members;
      }
      members.push_back({std::move(key), read_item()});
    }
    if (const Token token = tokens_.take(); token.kind != Kind::close) {
      tokens_.fail(token.line, "a value has no key");
    }
    return members;
  }

  void open_object(const KnownName& known) {
    tokens_.take();
    std::vector<Member> members = read_members();
    if (in_object_) return take_description(std::move(members), known);
    if (tokens_.peek().kind == Kind::end && !std::ranges::all_of(members, &Item::single, &Member::item)) {
      streams_ = false;
      return take_whole_table(std::move(members), known);
    }
    Item& record = pending_.emplace_back(Item{heading_.line});
    for (Member& member : members) {
      record.keys.push_back(std::move(member.key));
      record.cells.push_back(member.item.single ? std::move(member.item.cells.front()) : "[...]");
    }
  }

  /// The members beside a list of rows.
  void take_description(std::vector<Member> members, const KnownName& known) {
    for (Member& member : members) {
      if (member.key == "columns" && heading_.names.empty() && rows_given_ == 0) {
        heading_.names = std::move(member.item.cells);
      } else if (member.key == "schema") {
        labelled_rows_ = true;
      } else if (member.key == "format" && member.item.single && parse_number(member.item.cells.front())) {
        if (finite_number(member.item.cells.front()).nearest == 1) continue;
        tokens_.fail(member.item.line, "this format is unknown; it needs a later version of besselcert");
      } else if (member.item.single && known(member.key)) {
        constants_.push_back(std::move(member));
      } else if (member.key != "provenance" && member.key != "index") {
        tokens_.origin().remark("ignored the key " + excerpt(member.key));
      }
    }
  }

  void take_whole_table(std::vector<Member> members, const KnownName& known) {
    const auto names_a_column = [&](const std::string& key) { return known(key) || !parse_number(key); };
    const Cells& inner = members.front().item.keys;
    const bool by_row = std::ranges::none_of(members, known, &Member::key) && !inner.empty() &&
                        (std::ranges::any_of(inner, known) ||
                         (parse_number(members.front().key) && std::ranges::all_of(inner, names_a_column)));
    for (Member& member : members) {
      if (by_row) {
        pending_.push_back(std::move(member.item));
      } else if (member.item.single) {
        constants_.push_back(std::move(member));
      } else {
        if (!columns_.empty() &&
            (member.item.cells.size() != columns_[0].cells.size() || member.item.keys != columns_[0].keys)) {
          tokens_.fail(member.item.line, fmt::format("the columns {} and {} do not have the same rows",
                                                     excerpt(heading_.names[0]), excerpt(member.key)));
        }
        heading_.names.push_back(std::move(member.key));
        columns_.push_back(std::move(member.item));
      }
    }
    heading_.width = columns_.size();
  }

  void take_from_columns() {
    if (columns_.empty() || rows_given_ == columns_.front().cells.size()) return;
    Item& row = pending_.emplace_back();
    for (Item& column : columns_) row.cells.push_back(std::move(column.cells[rows_given_]));
  }

  bool read_row() {
    // Lists of rows may be joined end to end, or nested as Mathematica's Table nests them.
    while (tokens_.peek().kind == Kind::close ||
           (tokens_.peek().kind == Kind::open && tokens_.peek(1).kind == Kind::open)) {
      if (tokens_.take().kind == Kind::open || !in_object_) continue;
      take_description(read_members(), [](std::string_view) { return false; });
      if (tokens_.peek().kind != Kind::end) {
        tokens_.fail(tokens_.peek().line, "there is more after the table");
      }
    }
    if (tokens_.peek().kind == Kind::end) return false;
    Item& item = pending_.emplace_back(read_item());
    if (item.single) {
      tokens_.fail(item.line, "expected a row in brackets, but found " + excerpt(item.cells.front()));
    }
    if (labelled_rows_ && !item.keys.empty() && item.keys.front() == "index") {
      item.keys.erase(item.keys.begin());
      item.cells.erase(item.cells.begin());
    }
    return true;
  }

  void name_columns() {
    Cells& names = heading_.names;
    const Item& first = pending_.front();
    const auto is_name = [](const std::string& cell) { return !cell.empty() && !parse_complex(cell); };
    if (names.empty() && first.keys.empty() && std::ranges::all_of(first.cells, is_name)) {
      names = first.cells;
      pending_.pop_front();
    }
    for (std::size_t c = 0; c < names.size(); ++c) column_of_key_.emplace(names[c], c);
    for (const Item& item : pending_) {
      if (item.keys == names) continue;
      for (const std::string& key : item.keys) {
        if (column_of_key_.emplace(key, names.size()).second) names.push_back(key);
      }
    }
    heading_.width = names.empty() && !pending_.empty() ? pending_.front().cells.size() : names.size();
    // Columns without names cannot be joined by named ones.
    if (names.empty()) {
      for (const Member& constant : std::exchange(constants_, {})) {
        tokens_.origin().remark("ignored the key " + excerpt(constant.key));
      }
    }
  }

  Cells in_column_order(Item& item) const {
    const Cells& names = heading_.names;
    const std::size_t line = has_lines_ ? item.line : rows_given_ + 1;
    if (item.keys.empty() || item.keys == names) {
      if (item.cells.size() == heading_.width) return std::move(item.cells);
      tokens_.fail(line, fmt::format("expected {} columns but found {}", heading_.width, item.cells.size()));
    }
    Cells cells(names.size());
    std::vector<bool> filled(names.size());
    for (std::size_t k = 0; k < item.keys.size(); ++k) {
      const auto found = column_of_key_.find(item.keys[k]);
      if (found == column_of_key_.end()) {
        tokens_.fail(line, "the first rows do not have the key " + excerpt(item.keys[k]));
      }
      const std::size_t column = found->second;
      if (filled[column]) tokens_.fail(line, "two keys are named " + excerpt(item.keys[k]));
      filled[column] = true;
      cells[column] = std::move(item.cells[k]);
    }
    return cells;
  }

  Tokenizer tokens_;
  Heading heading_{.decimal_mark = '.'};
  std::map<std::string, std::size_t> column_of_key_;
  std::deque<Item> pending_;
  std::vector<Item> columns_;
  std::vector<Member> constants_;
  std::size_t held_bytes_ = 0;
  std::size_t rows_given_ = 0;
  bool streams_ = true;
  bool in_object_ = false;      ///< whether the rows are a member of one
  bool labelled_rows_ = false;  ///< by pandas' index
  bool has_lines_ = false;
};

}  // namespace

RowSource nested_rows(InputFile text, const KnownName& known) {
  const auto rows = std::make_shared<NestedRows>(std::move(text), known);
  return {rows->heading(), [rows] { return rows->next(); }};
}

}  // namespace besselcert::io
