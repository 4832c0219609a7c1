#!/bin/sh
# link.sh NEAR NEAR_ADDRESS FAR FAR_ADDRESS BITS_PER_SECOND ROUND_TRIP_MS LOSS_PERCENT SEED
#
# Makes two network namespaces that reach only each other, through link.c, and prints "ready". When its standard input ends it
# removes them, with whatever still runs in them. So they go however the benchmark ends, and signals can be ignored.
set -eu
trap '' HUP INT TERM PIPE

near=$1 near_address=$2 far=$3 far_address=$4
shift 4
here=$(dirname "$0")
device=link0
made=

remove() {
    for namespace in $made; do
        ip netns pids "$namespace" | xargs -r kill -KILL || true
        ip netns delete "$namespace" || true
    done
}
trap remove EXIT

# NAMESPACE ADDRESS PEER
make_end() {
    ip netns add "$1"
    made="$made $1"
    # CUBIC is set on the route, as a namespace may choose as its default only what the host allows. The device's own queue is
    # long, so that link.c alone drops packets.
    ip -netns "$1" -batch - <<END
link set lo up
tuntap add dev $device mode tun
link set $device mtu 1500 txqueuelen 20000 addrgenmode none
address add $2/32 dev $device
link set $device up
route add $3/32 dev $device congctl cubic
END
    # No connection starts from what an earlier program's connections learnt.
    ip netns exec "$1" sh -c 'echo 1 >/proc/sys/net/ipv4/tcp_no_metrics_save'
}

cc -O2 -o "$here/link" "$here/link.c"
make_end "$near" "$near_address" "$far_address"
make_end "$far" "$far_address" "$near_address"
"$here/link" "$near" "$far" "$device" "$@"
