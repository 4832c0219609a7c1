/*
 * Carries IP packets between the TUN devices of two network namespaces, as a wide-area link would. Each way, a packet may be
 * lost at random, then waits in a drop-tail queue for the bottleneck, and then travels for half of the round trip.
 *
 *     link NEAR FAR DEVICE BITS_PER_SECOND ROUND_TRIP_MS LOSS_PERCENT SEED
 *
 * It prints "ready" once it carries packets, and ends when its standard input does.
 */
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* Times are in nanoseconds. */
#define SECOND INT64_C(1000000000)
#define MILLISECOND (SECOND / 1000)
/* So that a flood one way cannot hold up the packets that are due. */
#define LARGEST_BATCH 256
#define MTU 1500

struct packet {
    struct packet *next;
    int64_t arrives;
    size_t size;
    char bytes[];
};

struct direction {
    int from, to;
    unsigned short dice[3];
    /* When the bottleneck will have sent all that is queued. */
    int64_t busy_until;
    /* Queued or travelling, in order of arrival. */
    struct packet *first, *last;
};

static double bits_per_second, loss;
static int64_t round_trip;

static int64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * SECOND + time.tv_nsec;
}

static int attach(const char *namespace, const char *device) {
    char path[256];
    snprintf(path, sizeof path, "/var/run/netns/%s", namespace);
    int handle = open(path, O_RDONLY);
    if (handle < 0 || setns(handle, CLONE_NEWNET) < 0) err(1, "%s", path);
    close(handle);

    struct ifreq request = {.ifr_flags = IFF_TUN | IFF_NO_PI};
    snprintf(request.ifr_name, sizeof request.ifr_name, "%s", device);
    int tun = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
    if (tun < 0 || ioctl(tun, TUNSETIFF, &request) < 0) err(1, "%s in %s", device, namespace);
    return tun;
}

static void enqueue(struct direction *way, const char *bytes, size_t size, int64_t time) {
    if (erand48(way->dice) < loss || way->busy_until - time > round_trip) return;
    if (way->busy_until < time) way->busy_until = time;
    way->busy_until += (int64_t) (size * 8.0 * SECOND / bits_per_second);

    struct packet *packet = malloc(sizeof *packet + size);
    if (!packet) err(1, "malloc");
    *packet = (struct packet) {.arrives = way->busy_until + round_trip / 2, .size = size};
    memcpy(packet->bytes, bytes, size);
    *(way->first ? &way->last->next : &way->first) = packet;
    way->last = packet;
}

/* Returns the number of packets taken from the sender. */
static int take(struct direction *way) {
    char bytes[MTU];
    int64_t time = now();
    int count = 0;
    for (; count < LARGEST_BATCH; count++) {
        ssize_t size = read(way->from, bytes, sizeof bytes);
        if (size < 0 && errno == EAGAIN) break;
        if (size < 0) err(1, "read");
        enqueue(way, bytes, size, time);
    }
    return count;
}

/* Returns the number of packets handed to the receiver. */
static int deliver(struct direction *way) {
    int64_t time = now();
    int count = 0;
    for (; way->first && way->first->arrives <= time; count++) {
        struct packet *packet = way->first;
        if (write(way->to, packet->bytes, packet->size) < 0) err(1, "write");
        way->first = packet->next;
        free(packet);
    }
    return count;
}

/* How long until a packet is due, up to the given time. */
static int64_t until_due(const struct direction *way, int64_t longest) {
    if (!way->first) return longest;
    int64_t wait = way->first->arrives - now();
    return wait < 0 ? 0 : wait < longest ? wait : longest;
}

int main(int count, char **words) {
    if (count != 8) errx(2, "usage: link NEAR FAR DEVICE BITS_PER_SECOND ROUND_TRIP_MS LOSS_PERCENT SEED");
    int near = attach(words[1], words[3]), far = attach(words[2], words[3]);
    bits_per_second = atof(words[4]);
    round_trip = atoi(words[5]) * MILLISECOND;
    loss = atof(words[6]) / 100;
    unsigned short seed = atoi(words[7]);
    struct direction up = {.from = near, .to = far, .dice = {1, seed, 1}};
    struct direction down = {.from = far, .to = near, .dice = {2, seed, 2}};
    puts("ready");
    fflush(stdout);

    /* A busy link is served in batches, as waking for each packet would cost more than carrying it. */
    int64_t batch_interval = round_trip / 100 < MILLISECOND ? round_trip / 100 : MILLISECOND;
    struct pollfd inputs[] = {{STDIN_FILENO, POLLIN, 0}, {near, POLLIN, 0}, {far, POLLIN, 0}};
    while (!inputs[0].revents) {
        int delivered = deliver(&up) + deliver(&down);
        int taken = take(&up) + take(&down);
        int busy = delivered + taken > 0;
        struct timespec wait = {.tv_nsec = taken >= LARGEST_BATCH ? 0
                                           : busy                 ? batch_interval
                                                                  : until_due(&up, until_due(&down, SECOND - 1))};
        /* While it is busy, only the end of its input wakes it early. */
        if (ppoll(inputs, busy ? 1 : 3, &wait, NULL) < 0 && errno != EINTR) err(1, "ppoll");
    }
    return 0;
}
