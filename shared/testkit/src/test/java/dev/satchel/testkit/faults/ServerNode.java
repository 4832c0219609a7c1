package dev.satchel.testkit.faults;

import dev.satchel.testkit.Ports;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.process.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One server's process, and the link in front of it, which shows when a request has reached this very server. */
record ServerNode(Program program, Path data, int port, FaultyLink door) implements AutoCloseable {
    static ServerNode start(Path data) {
        return start(data, List.of(), List::of);
    }

    /** @param backEnd nothing, or a catalog and a store */
    static ServerNode start(Path data, List<String> backEnd, Supplier<List<String>> javaOptions) {
        int port = Ports.free();
        Path log = data.resolveSibling(data.getFileName() + ".log");
        ServerNode node = new ServerNode(
                new Program(ServerMain.class, log, List.of(), javaOptions), data, port, FaultyLink.to(port));
        node.startOn(backEnd);
        return node;
    }

    /** It must not be running. */
    void startOn(List<String> backEnd) {
        program.setArguments(Stream.concat(Stream.of(data.toString(), "" + port), backEnd.stream())
                .toList());
        program.start();
    }

    @Override
    public void close() {
        program.close();
        door.close();
    }
}
