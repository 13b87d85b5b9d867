// Times the minimizers of OpenFst and foma on one AT&T acceptor with positive integer labels.
// Reading the file and building the library's own structure are not timed.
//
//   peers openfst|foma FILE [RUNS]   prints: minimal states, transitions, best seconds, peak bytes
#include <fst/fstlib.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#define _Bool bool
extern "C" {
#include <fomalib.h>
}

struct Arc { int from, to, label; };
struct Input { int start = -1, states = 0; std::vector<Arc> arcs; std::vector<int> finals; };
struct Outcome { long states, arcs; double seconds; };

static Input Read(const char *path) {
  FILE *f = fopen(path, "r");
  if (!f) { perror(path); exit(2); }
  Input in;
  for (char line[256]; fgets(line, sizeof line, f);) {
    Arc a{0, 0, 0};
    int fields = sscanf(line, "%d %d %d", &a.from, &a.to, &a.label);
    if (fields < 1) continue;
    if (in.start < 0) in.start = a.from;
    in.states = std::max({in.states, a.from + 1, a.to + 1});
    if (fields == 3) in.arcs.push_back(a); else in.finals.push_back(a.from);
  }
  fclose(f);
  return in;
}

template <class F> static double Seconds(F work) {
  auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

static Outcome OpenFst(const Input &in) {
  fst::StdVectorFst f;
  f.AddStates(in.states);
  f.SetStart(in.start);
  for (auto a : in.arcs) f.AddArc(a.from, fst::StdArc(a.label, a.label, a.to));
  for (int q : in.finals) f.SetFinal(q);
  double s = Seconds([&] { fst::Minimize(&f); });
  return {f.NumStates(), (long)fst::CountArcs(f), s};
}

static Outcome Foma(const Input &in) {
  auto *h = fsm_construct_init((char *)"input");
  std::map<int, int> symbol;
  for (auto a : in.arcs) {
    auto [it, added] = symbol.try_emplace(a.label);
    if (added) it->second = fsm_construct_add_symbol(h, ("s" + std::to_string(a.label)).data());
    fsm_construct_add_arc_nums(h, a.from, a.to, it->second, it->second);
  }
  for (int q : in.finals) fsm_construct_set_final(h, q);
  fsm_construct_set_initial(h, in.start);
  fsm *net = fsm_construct_done(h);
  net->is_deterministic = YES;  // spares it a subset construction
  double s = Seconds([&] { net = fsm_minimize(net); });
  fsm_count(net);
  Outcome out{net->statecount, net->arccount, s};
  fsm_destroy(net);
  return out;
}

// The peak resident memory of this process, the input included, or 0 where Linux's /proc is missing.
static long PeakBytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;)
    if (long kib; word == "VmHWM:" && status >> kib) return kib * 1024;
  return 0;
}

int main(int argc, char **argv) {
  std::string peer = argc > 2 ? argv[1] : "";
  if (peer != "openfst" && peer != "foma") {
    fputs("usage: peers openfst|foma FILE [RUNS]\n", stderr);
    return 2;
  }
  Input in = Read(argv[2]);
  Outcome best{0, 0, 1e18};
  for (int runs = argc > 3 ? atoi(argv[3]) : 1; runs > 0; runs--) {
    Outcome o = peer == "foma" ? Foma(in) : OpenFst(in);
    if (o.seconds < best.seconds) best = o;
  }
  printf("%ld %ld %.9f %ld\n", best.states, best.arcs, best.seconds, PeakBytes());
}
