package dev.satchel.testkit.faults;

import dev.satchel.testkit.Ports;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.process.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** One server's process, and the link in front of it, which shows when a request has reached this very server. */
record ServerNode(Program program, int port, FaultyLink door) implements AutoCloseable {
    /** @param backEnd nothing, or a catalog and a store */
    static ServerNode start(Path data, String... backEnd) {
        int port = Ports.free();
        List<String> arguments = Stream.concat(Stream.of(data.toString(), "" + port), Stream.of(backEnd))
                .toList();
        Program program = new Program(ServerMain.class, data.resolveSibling(data.getFileName() + ".log"), arguments);
        program.start();
        return new ServerNode(program, port, FaultyLink.to(port));
    }

    @Override
    public void close() {
        program.close();
        door.close();
    }
}
