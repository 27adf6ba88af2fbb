#ifdef __SANITIZE_ADDRESS__
// Mesa keeps a little memory in its own globals. Once the driver is unloaded nothing points at that memory, and
// LeakSanitizer can neither reach it nor name its owner. Under the sanitizer, therefore, no library is unloaded.
extern "C" int dlclose(void* /*library*/) { return 0; }
#endif
