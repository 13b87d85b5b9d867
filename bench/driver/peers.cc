// Times the minimizers of OpenFst and foma on one AT&T acceptor with positive integer labels.
// Reading the file and building the library's own structure are not timed.
//
//   peers openfst|foma dfa|nfa FILE RUNS ENOUGH LIMIT
//
// prints the minimal states and transitions, the best seconds and the peak bytes. An NFA has no epsilons,
// and its subset construction is timed too. No further run starts once the runs have taken ENOUGH seconds.
// A run that takes LIMIT seconds of processor time is ended by SIGALRM.
#include <fst/fstlib.h>
#include <sys/time.h>

#include <chrono>
#include <cmath>
#include <csignal>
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

static bool nfa;
static double limit;

static Input Read(const char *path) {
  FILE *f = fopen(path, "r");
  if (!f) { perror(path); exit(2); }
  Input in;
  for (char line[256]; fgets(line, sizeof line, f);) {
    char *rest = line;
    auto field = [&] { return (int)strtol(rest, &rest, 10); };  // 0 if there is none
    Arc a{field(), field(), field()};
    if (in.start < 0) in.start = a.from;
    in.states = std::max({in.states, a.from + 1, a.to + 1});
    if (a.label > 0) in.arcs.push_back(a); else in.finals.push_back(a.from);
  }
  fclose(f);
  return in;
}

static void StopAfter(double seconds) {  // 0 is never
  itimerval timer{{0, 0}, {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

template <class F> static double Seconds(F work) {
  StopAfter(limit);
  auto start = std::chrono::steady_clock::now();
  work();
  std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  StopAfter(0);
  return took.count();
}

static Outcome OpenFst(const Input &in) {
  fst::StdVectorFst f;
  f.AddStates(in.states);
  f.SetStart(in.start);
  for (auto a : in.arcs) f.AddArc(a.from, fst::StdArc(a.label, a.label, a.to));
  for (int q : in.finals) f.SetFinal(q);
  double s = Seconds([&] {
    if (nfa) {
      fst::StdVectorFst subsets;
      fst::Connect(&f);
      fst::Determinize(f, &subsets);
      f = subsets;
    }
    fst::Minimize(&f);
  });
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
  net->is_deterministic = nfa ? NO : YES;  // YES spares it a subset construction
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
  std::string peer = argc == 7 ? argv[1] : "";
  if (peer != "openfst" && peer != "foma") {
    fputs("usage: peers openfst|foma dfa|nfa FILE RUNS ENOUGH LIMIT\n", stderr);
    return 2;
  }
  nfa = std::string(argv[2]) == "nfa";
  limit = atof(argv[6]);
  signal(SIGPROF, [](int) { raise(SIGALRM); });  // Go has a name for that one on every platform
  Input in = Read(argv[3]);
  Outcome best{0, 0, 1e18};
  double left = atof(argv[5]);
  for (int runs = atoi(argv[4]); runs > 0 && left > 0; runs--) {
    Outcome o = peer == "foma" ? Foma(in) : OpenFst(in);
    if (o.seconds < best.seconds) best = o;
    left -= o.seconds;
  }
  printf("%ld %ld %.9f %ld\n", best.states, best.arcs, best.seconds, PeakBytes());
}
