//go:build cpeers && cgo

#define PCRE2_CODE_UNIT_WIDTH 8
#include <hs.h>
#include <pcre2.h>
#include <re2/re2.h>
#include <re2/set.h>

#include <cstring>
#include <memory>
#include <vector>

namespace {

// These follow the constants of cpeers.go.
enum Engine { kHyperscan, kRE2, kPCRE2 };
enum Model { kCount, kCountSpans, kCountCaptures, kWhich, kGrep, kGrepCaptures, kGrepWhich };

bool IsSet(Model m) { return m == kWhich || m == kGrepWhich; }

using Patterns = std::vector<const char *>;

struct Peer {
  Model model;
  bool ok = false;
  explicit Peer(Model m) : model(m) {}
  virtual ~Peer() = default;
  // Search counts in one text or line, or returns -1 if it gives up.
  virtual long Search(const char *text, size_t size) = 0;
  bool Captures() const { return model == kCountCaptures || model == kGrepCaptures; }
};

// Hyperscan reports every end of a match, so its count is often not the one asked for.
struct Hyperscan : Peer {
  hs_database_t *db = nullptr;
  hs_scratch_t *scratch = nullptr;
  long total = 0;

  Hyperscan(const Patterns &patterns, bool utf8, Model m) : Peer(m) {
    if (Captures()) return;
    unsigned flag = utf8 ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0;
    if (m == kCountSpans) flag |= HS_FLAG_SOM_LEFTMOST;
    if (m == kGrep || IsSet(m)) flag |= HS_FLAG_SINGLEMATCH;
    std::vector<unsigned> flags(patterns.size(), flag), ids;
    for (unsigned i = 0; i < patterns.size(); i++) ids.push_back(i);
    hs_compile_error_t *error;
    // Its general compiler takes a minute over a long list of plain words.
    std::vector<size_t> lengths;
    for (auto p : patterns) {
      if (IsSet(m) && !strpbrk(p, "\\.+*?()|[]{}^$")) lengths.push_back(strlen(p));
    }
    hs_error_t status = lengths.size() == patterns.size()
        ? hs_compile_lit_multi(patterns.data(), flags.data(), ids.data(), lengths.data(), ids.size(), HS_MODE_BLOCK, nullptr, &db, &error)
        : hs_compile_multi(patterns.data(), flags.data(), ids.data(), ids.size(), HS_MODE_BLOCK, nullptr, &db, &error);
    ok = status == HS_SUCCESS && hs_alloc_scratch(db, &scratch) == HS_SUCCESS;
  }

  long Search(const char *text, size_t size) override {
    total = 0;
    hs_scan(db, text, size, 0, scratch, [](unsigned, unsigned long long from, unsigned long long to, unsigned, void *self) -> int {
      auto h = static_cast<Hyperscan *>(self);
      h->total += h->model == kCountSpans ? to - from : 1;
      return h->model == kGrep;
    }, this);
    return total;
  }
};

RE2::Options RE2Options(bool utf8) {
  RE2::Options options;
  options.set_encoding(utf8 ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
  options.set_max_mem(256 << 20);
  options.set_log_errors(false);
  return options;
}

struct Re2 : Peer {
  RE2 re;
  std::vector<re2::StringPiece> groups;

  Re2(const char *pattern, bool utf8, Model m) : Peer(m), re(pattern, RE2Options(utf8)) {
    ok = re.ok();
    groups.resize(ok && Captures() ? 1 + re.NumberOfCapturingGroups() : 1);
  }

  long Search(const char *text, size_t size) override {
    re2::StringPiece all(text, size);
    if (model == kGrep) return re.Match(all, 0, size, RE2::UNANCHORED, nullptr, 0);
    long total = 0;
    for (size_t at = 0; at <= size && re.Match(all, at, size, RE2::UNANCHORED, groups.data(), groups.size());) {
      for (auto &g : groups) total += model == kCountSpans ? g.size() : g.data() != nullptr;
      at = groups[0].data() - text + groups[0].size() + groups[0].empty();
    }
    return total;
  }
};

struct Re2Set : Peer {
  RE2::Set set;
  std::vector<int> matched;

  Re2Set(const Patterns &patterns, bool utf8, Model m) : Peer(m), set(RE2Options(utf8), RE2::UNANCHORED) {
    for (auto pattern : patterns) {
      if (set.Add(pattern, nullptr) < 0) return;
    }
    ok = set.Compile();
  }

  long Search(const char *text, size_t size) override {
    return set.Match(re2::StringPiece(text, size), &matched) ? matched.size() : 0;
  }
};

struct Pcre2 : Peer {
  pcre2_code *code;
  pcre2_match_data *data;
  pcre2_match_context *context = pcre2_match_context_create(nullptr);

  Pcre2(const char *pattern, bool utf8, Model m) : Peer(m) {
    int error;
    PCRE2_SIZE offset;
    uint32_t flags = PCRE2_DOLLAR_ENDONLY | (utf8 ? PCRE2_UTF | PCRE2_UCP : 0);
    code = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern), PCRE2_ZERO_TERMINATED, flags, &error, &offset, nullptr);
    ok = !IsSet(m) && code && pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0;
    if (!ok) return;
    data = Captures() ? pcre2_match_data_create_from_pattern(code, nullptr) : pcre2_match_data_create(1, nullptr);
    pcre2_jit_stack_assign(context, nullptr, pcre2_jit_stack_create(1 << 20, 64 << 20, nullptr));
    pcre2_set_match_limit(context, ~0u);
  }

  long Search(const char *text, size_t size) override {
    const PCRE2_SIZE *span = pcre2_get_ovector_pointer(data);
    long total = 0;
    for (size_t at = 0; at <= size; at = span[1] + (span[0] == span[1])) {
      int groups = pcre2_jit_match(code, reinterpret_cast<PCRE2_SPTR>(text), size, at, 0, data, context);
      if (groups < 0) return groups == PCRE2_ERROR_NOMATCH ? total : -1;
      if (model == kGrep) return 1;
      total += model == kCountSpans ? span[1] - span[0] : 1;
      for (int i = 1; i < groups; i++) total += span[2 * i] != PCRE2_UNSET;
    }
    return total;
  }
};

long SearchLines(Peer *peer, const char *text, size_t size) {
  long total = 0;
  for (const char *end = text + size; text < end;) {
    auto stop = static_cast<const char *>(memchr(text, '\n', end - text));
    size_t length = (stop ? stop : end) - text;
    long n = peer->Search(text, length - (length > 0 && text[length - 1] == '\r'));
    if (n < 0) return n;
    total += n;
    text = stop ? stop + 1 : end;
  }
  return total;
}

}  // namespace

// peer_compile takes count patterns, each ended by a NUL. Only a set has several.
extern "C" void *peer_compile(int engine, const char *first, int count, int utf8, int model) {
  Patterns patterns;
  for (const char *p = first; count-- > 0; p += strlen(p) + 1) patterns.push_back(p);
  std::unique_ptr<Peer> peer;
  if (engine == kHyperscan) {
    peer = std::make_unique<Hyperscan>(patterns, utf8, Model(model));
  } else if (engine == kPCRE2) {
    peer = std::make_unique<Pcre2>(first, utf8, Model(model));
  } else if (IsSet(Model(model))) {
    peer = std::make_unique<Re2Set>(patterns, utf8, Model(model));
  } else {
    peer = std::make_unique<Re2>(first, utf8, Model(model));
  }
  return peer->ok ? peer.release() : nullptr;
}

extern "C" long peer_run(void *p, const char *text, size_t size, long repeats) {
  auto peer = static_cast<Peer *>(p);
  long total = 0;
  while (repeats-- > 0) total = peer->model >= kGrep ? SearchLines(peer, text, size) : peer->Search(text, size);
  return total;
}
