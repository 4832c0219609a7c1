package dev.satchel.desktop.bench;

/** Where a process runs: in a network namespace, or in the benchmark's own network if {@code namespace} is null. */
record Host(String namespace) {
    static final Host LOCAL = new Host(null);

    boolean isLocal() {
        return namespace == null;
    }

    /** In a namespace a server listens on the link, and on loopback for the commands that fill and check it. */
    String listenAddress() {
        return isLocal() ? "127.0.0.1" : "0.0.0.0";
    }

    Invocation running(Invocation invocation) {
        return isLocal()
                ? invocation
                : Invocation.of("ip", "netns", "exec", namespace)
                        .and(invocation.words().toArray())
                        .with(invocation.variables());
    }
}
