#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <spawn.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "core/error.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/system/platform.h"

namespace limen {
namespace {

std::atomic<bool> stop_signal_seen = false;

std::string last_error() { return std::generic_category().message(errno); }

bool write_all(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.number(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

/// A new name survives a power cut only once its folder is synced.
void sync_folder_of(const std::string& path) {
  const Descriptor folder(::open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder.number() >= 0) ::fsync(folder.number());
}

/// The reading and the writing end.
std::pair<Descriptor, Descriptor> make_pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe: {}.", last_error());
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::vector<char*> c_strings(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(const_cast<char*>(text.c_str()));
  return pointers;
}

/// The build's conda environment has its own gnuplot, which is not on PATH unless the environment is activated.
std::string program_path(const std::string& name) {
#ifdef LIMEN_PROGRAM_FOLDER
  std::string path = LIMEN_PROGRAM_FOLDER "/" + name;
  if (name.find('/') == std::string::npos && ::access(path.c_str(), X_OK) == 0) return path;
#endif
  return name;
}

}  // namespace

bool await_readable(int descriptor, double timeout_s) {
  pollfd watched{descriptor, POLLIN, 0};
  const double end_s = steady_now_s() + timeout_s;
  for (double left_s = timeout_s;; left_s = end_s - steady_now_s()) {
    const int ready = ::poll(&watched, 1, static_cast<int>(std::max(0.0, left_s) * 1000));
    if (ready >= 0 || errno != EINTR) return ready > 0;
  }
}

Descriptor::Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

AppendFile::AppendFile(Descriptor descriptor, std::string path)
    : descriptor_(std::move(descriptor)), path_(std::move(path)) {
  if (::flock(descriptor_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    refuse_at({path_}, "locked: another limen process is writing this file. Stop that one first.");
  }
  // flock() cannot be tested without being taken, so is_being_written() looks for this second lock.
  struct flock whole_file {
    .l_type = F_WRLCK, .l_whence = SEEK_SET
  };
  ::fcntl(descriptor_.number(), F_OFD_SETLK, &whole_file);
}

bool is_being_written(const std::string& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  struct flock whole_file {
    .l_type = F_RDLCK, .l_whence = SEEK_SET
  };
  return file.number() >= 0 && ::fcntl(file.number(), F_OFD_GETLK, &whole_file) == 0 && whole_file.l_type != F_UNLCK;
}

std::optional<AppendFile> AppendFile::create(const std::string& path) {
  Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file.number() < 0 && errno == EEXIST) return std::nullopt;
  if (file.number() < 0) refuse_at({path}, "cannot be written: {}. Choose another folder.", last_error());
  sync_folder_of(path);
  return AppendFile(std::move(file), path);
}

AppendFile AppendFile::open(const std::string& path) {
  require_file(path);
  Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (file.number() < 0) refuse_at({path}, "cannot be written: {}.", last_error());
  return {std::move(file), path};
}

// The lock keeps other writers away, so the end stays where it is found. O_APPEND would rule out write_again().
void AppendFile::append(std::string_view bytes) { write_again(size(), bytes); }

void AppendFile::write_again(std::size_t offset, std::string_view bytes) {
  const std::size_t size_before = size();
  if (::lseek(descriptor_.number(), static_cast<off_t>(offset), SEEK_SET) >= 0 && write_all(descriptor_, bytes)) return;
  const std::string cause = last_error();
  truncate(size_before);
  fail("{}: cannot be written: {}.", path_, cause);
}

std::size_t AppendFile::size() const {
  const off_t end = ::lseek(descriptor_.number(), 0, SEEK_END);
  if (end < 0) fail("{}: cannot be written: {}.", path_, last_error());
  return end;
}

void AppendFile::sync() {
  if (::fsync(descriptor_.number()) != 0) fail("{}: cannot be synced to the disk: {}.", path_, last_error());
}

void AppendFile::truncate(std::size_t size) {
  if (::ftruncate(descriptor_.number(), static_cast<off_t>(size)) != 0) {
    fail("{}: cannot be written: {}.", path_, last_error());
  }
}

void replace_file(const std::string& path, std::string_view bytes) {
  const std::string temporary = fmt::format("{}.{}.tmp", path, ::getpid());
  const Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (file.number() < 0) refuse_at({path}, "cannot be written: {}.", last_error());
  if (!write_all(file, bytes) || ::fsync(file.number()) != 0 || ::rename(temporary.c_str(), path.c_str()) != 0) {
    const std::string cause = last_error();
    ::unlink(temporary.c_str());
    fail("{}: cannot be written: {}. Any earlier file of that name is unchanged.", path, cause);
  }
  sync_folder_of(path);
}

Channel::Channel(Descriptor input, Descriptor output, int child)
    : to_peer_(std::move(input)), from_peer_(std::move(output)), child_(child) {
  ::fcntl(to_peer_.number(), F_SETFL, O_NONBLOCK);
}

Channel::Channel(Channel&& other) noexcept
    : to_peer_(std::move(other.to_peer_)),
      from_peer_(std::move(other.from_peer_)),
      child_(std::exchange(other.child_, 0)),
      unread_(std::move(other.unread_)) {}

Channel& Channel::operator=(Channel&& other) noexcept {
  std::swap(to_peer_, other.to_peer_);
  std::swap(from_peer_, other.from_peer_);
  std::swap(child_, other.child_);
  std::swap(unread_, other.unread_);
  return *this;
}

Channel::~Channel() {
  if (child_ == 0) return;
  ::kill(child_, SIGTERM);
  for (int waited_ms = 0; waited_ms < 2000; ++waited_ms) {
    if (::waitpid(child_, nullptr, WNOHANG) != 0) return;
    ::usleep(1000);
  }
  ::kill(child_, SIGKILL);
  ::waitpid(child_, nullptr, 0);
}

Channel Channel::spawn(const std::vector<std::string>& arguments, const std::vector<std::string>& environment) {
  auto [child_input, to_child] = make_pipe();
  auto [from_child, child_output] = make_pipe();
  std::vector<char*> argv = c_strings(arguments);
  argv.push_back(nullptr);
  std::vector<char*> envp = c_strings(environment);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name = std::string_view(*entry).substr(0, std::string_view(*entry).find('=') + 1);
    const auto same_name = [&](const std::string& given) { return given.starts_with(name); };
    if (std::none_of(environment.begin(), environment.end(), same_name)) envp.push_back(*entry);
  }
  envp.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, child_input.number(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, child_output.number(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, child_output.number(), STDERR_FILENO);
  pid_t child = 0;
  errno = ::posix_spawnp(&child, program_path(arguments[0]).c_str(), &actions, nullptr, argv.data(), envp.data());
  const std::string cause = errno == 0 ? "" : last_error();
  posix_spawn_file_actions_destroy(&actions);
  if (!cause.empty()) refuse("cannot start {}: {}. Is it installed?", arguments[0], cause);
  return {std::move(to_child), std::move(from_child), child};
}

// termios, because libserialport opens only ports that sysfs lists, and so no emulator on a pseudo-terminal.
Channel Channel::open_serial(const std::string& device, SerialSettings settings) {
  Descriptor port(::open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (port.number() < 0) {
    refuse_at({device}, "cannot open this port: {}. Check the cable, and that you are in the group dialout.",
              last_error());
  }
  termios line{};
  if (::tcgetattr(port.number(), &line) != 0) refuse_at({device}, "this is not a serial port.");
  ::cfmakeraw(&line);
  if (::cfsetspeed(&line, settings.baud) != 0) refuse_at({device}, "{} is not a standard baud rate.", settings.baud);
  line.c_cflag &= ~(CSIZE | PARENB | PARODD | CSTOPB | CRTSCTS);
  line.c_cflag |= CLOCAL | CREAD | (settings.seven_even_two ? CS7 | PARENB | CSTOPB : CS8);
  // A pseudo-terminal has no framing, and says so with EINVAL after taking the other settings.
  if (::tcsetattr(port.number(), TCSANOW, &line) != 0 && errno != EINVAL) {
    refuse_at({device}, "cannot set up this port: {}.", last_error());
  }
  ::tcflush(port.number(), TCIOFLUSH);
  Descriptor twin(::fcntl(port.number(), F_DUPFD_CLOEXEC, 0));
  return {std::move(port), std::move(twin), 0};
}

bool Channel::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(to_peer_.number(), bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
      continue;
    }
    if (errno != EAGAIN && errno != EINTR) return false;
    // The peer may itself be blocked on writing to us.
    std::string earlier = std::exchange(unread_, "");
    unread_ = std::move(earlier) + read(0.001).value_or("");
  }
  return true;
}

bool Channel::offer(char byte) { return ::write(to_peer_.number(), &byte, 1) == 1; }

bool Channel::has_hung_up() const {
  pollfd watched{to_peer_.number(), 0, 0};
  return ::poll(&watched, 1, 0) > 0;
}

std::optional<std::string> Channel::read(double timeout_s) {
  if (!unread_.empty()) return std::exchange(unread_, "");
  if (!await_readable(from_peer_.number(), timeout_s)) return "";
  std::string bytes(std::size_t{1} << 16, '\0');
  const ssize_t count = ::read(from_peer_.number(), bytes.data(), bytes.size());
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return "";
  if (count <= 0) return std::nullopt;
  bytes.resize(count);
  return bytes;
}

int Channel::finish(std::string& output) {
  to_peer_ = Descriptor();
  while (const std::optional<std::string> piece = read(1)) output += *piece;
  int status = 0;
  while (::waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
  child_ = 0;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, [](int) { stop_signal_seen = true; });
}

bool stop_requested() { return stop_signal_seen; }

void ignore_write_signals() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

void* library_function(const char* library, const char* name) {
  void* handle = ::dlopen(library, RTLD_LAZY);
  void* function = handle != nullptr ? ::dlsym(handle, name) : nullptr;
  if (function == nullptr) fail("cannot load {}: {}. Is it installed?", library, ::dlerror());
  return function;
}

void prefer_huge_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    ::madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

double available_memory_bytes() {
  std::ifstream lines("/proc/meminfo");
  for (std::string word; lines >> word;) {
    if (double kibibytes = 0; word == "MemAvailable:" && lines >> kibibytes) return 1024 * kibibytes;
  }
  return static_cast<double>(::sysconf(_SC_AVPHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
}

double steady_time_s(int clock, double time_s) {
  if (clock == CLOCK_MONOTONIC) return time_s;
  timespec now{};
  ::clock_gettime(clock, &now);
  return steady_now_s() + time_s - (static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9);
}

std::string system_name() {
  utsname names{};
  ::uname(&names);
  return fmt::format("{} {} on {}", names.sysname, names.release, names.machine);
}

std::string executable_path() {
  std::error_code unused;
  return std::filesystem::read_symlink("/proc/self/exe", unused);
}

void lower_priority() {
  constexpr int kNiceness = 10;
  ::setpriority(PRIO_PROCESS, 0, std::max(kNiceness, ::getpriority(PRIO_PROCESS, 0)));
}

bool standard_input_is_terminal() { return ::isatty(STDIN_FILENO) != 0; }
bool standard_error_is_terminal() { return ::isatty(STDERR_FILENO) != 0; }

int processor_count() {
  cpu_set_t allowed;
  return ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

std::optional<std::string> read_input_line(const std::function<void()>& while_waiting) {
  std::string line;
  while (true) {
    while (!await_readable(STDIN_FILENO, 0.05)) while_waiting();
    char c = 0;
    if (::read(STDIN_FILENO, &c, 1) != 1) return line.empty() ? std::nullopt : std::optional(line);
    if (c == '\n') return line;
    line += c;
  }
}

}  // namespace limen
