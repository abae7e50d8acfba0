// reader FILE THREADS reads a file in blocks, and no more. It is the floor of a search.
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { block = 256 << 10 };

static int file;
static atomic_llong next;

static void *work(void *unused) {
  char *buffer = aligned_alloc(4096, block);
  ssize_t n;
  while ((n = pread(file, buffer, block, atomic_fetch_add(&next, block))) > 0) {
  }
  if (n < 0) {
    perror("reader");
    exit(2);
  }
  return unused;
}

int main(int argc, char **argv) {
  int threads = argc == 3 ? atoi(argv[2]) : 0;
  if (threads < 1) {
    fputs("usage: reader FILE THREADS\n", stderr);
    return 2;
  }
  file = open(argv[1], O_RDONLY);
  pthread_t others[threads];
  for (int i = 1; i < threads; i++) {
    if (pthread_create(&others[i], NULL, work, NULL) != 0) {
      fputs("reader: cannot start a thread\n", stderr);
      return 2;
    }
  }
  work(NULL);
  for (int i = 1; i < threads; i++) {
    pthread_join(others[i], NULL);
  }
}
