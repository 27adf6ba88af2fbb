#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Every call to the operating system that standard C++ lacks. platform_linux.cpp is its one implementation.
namespace limen {

/// An open file descriptor, closed with its owner.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();
  int number() const { return number_; }

 private:
  int number_;
};

/// A file that only grows, locked against every other writer while it is open.
class AppendFile {
 public:
  /// Nothing if the name is taken.
  static std::optional<AppendFile> create(const std::string& path);
  /// Refuses when another process is writing it.
  static AppendFile open(const std::string& path);

  /// Writes all of the bytes, or throws and leaves the file as it was.
  void append(std::string_view bytes);
  /// Returns once the bytes are on the disk. After a failure they may be lost, even if the next sync succeeds.
  void sync();
  /// Like append(), but from `offset`, over the bytes that a failed sync left in doubt.
  void write_again(std::size_t offset, std::string_view bytes);
  std::size_t size() const;
  void truncate(std::size_t size);
  const std::string& path() const { return path_; }

 private:
  AppendFile(Descriptor descriptor, std::string path);

  Descriptor descriptor_;
  std::string path_;
};

/// Whether some process has the file open as an AppendFile. Asking takes no lock, so it never turns a writer away.
bool is_being_written(const std::string& path);

/// Writes beside `path`, syncs and renames.
void replace_file(const std::string& path, std::string_view bytes);

struct SerialSettings {
  /// In bits a second.
  int baud;
  /// Seven data bits, even parity and two stop bits; otherwise eight, none and one.
  bool seven_even_two;
};

/// A two-way stream of bytes to a child process or a serial port.
class Channel {
 public:
  /// Starts a program found on PATH, without a shell. Its output and errors both come back through read().
  /// A build in a conda environment prefers that environment's programs.
  static Channel spawn(const std::vector<std::string>& arguments, const std::vector<std::string>& environment = {});
  static Channel open_serial(const std::string& device, SerialSettings settings);

  Channel(Channel&& other) noexcept;
  Channel& operator=(Channel&& other) noexcept;
  /// Ends a child that is still running.
  ~Channel();

  /// False when the other end has gone.
  bool write(std::string_view bytes);
  /// Writes one byte to a serial port without waiting. False when it has gone, or takes no more.
  bool offer(char byte);
  bool has_hung_up() const;
  /// What arrives within the time: empty if nothing does, and no value once the other end has closed.
  std::optional<std::string> read(double timeout_s);
  /// Closes a child's input and waits for it. Returns its exit status, or 128 plus the signal that ended it.
  int finish(std::string& output);
  int process_id() const { return child_; }

 private:
  Channel(Descriptor input, Descriptor output, int child);

  Descriptor to_peer_;
  Descriptor from_peer_;
  int child_;
  /// What the peer sent while write() was waiting for room.
  std::string unread_;
};

/// False when the time runs out first.
bool await_readable(int descriptor, double timeout_s);

/// From now on SIGINT, SIGTERM and SIGHUP only set the flag that stop_requested() reads.
void catch_stop_signals();
bool stop_requested();
/// Makes a closed pipe and a file-size limit into errors that can be reported, in place of fatal signals.
void ignore_write_signals();

/// The address of a function in a shared library, which is loaded now if it has not been.
void* library_function(const char* library, const char* name);

/// A hint about memory that has not been touched yet. It changes nothing but the number of page faults.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// reserve() for megabytes, whose page faults can cost more than the work done in them.
template <typename Container>
void reserve_large(Container& container, std::size_t count) {
  container.reserve(count);
  prefer_huge_pages(container.data(), count * sizeof(typename Container::value_type));
}

/// What programs could still take without swapping.
double available_memory_bytes();

/// A time on one of POSIX's clocks, as steady_now_s() would have given it.
double steady_time_s(int clock, double time_s);
/// The kernel and its version.
std::string system_name();

std::string executable_path();
bool standard_input_is_terminal();
bool standard_error_is_terminal();
/// Lets other programs, such as a run, have the processors first. Threads and programs started later inherit it.
void lower_priority();
/// The processors that this process may use.
int processor_count();
/// A line of standard input; no value at its end. Calls `while_waiting` some twenty times a second.
std::optional<std::string> read_input_line(const std::function<void()>& while_waiting);

}  // namespace limen
