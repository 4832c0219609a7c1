package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a process wants of the owner: to run its command, or to have the window shown. */
public record OwnerRequest(ProcessInvocation invocation, boolean wantsWindow) {
    /** Changes whenever {@link OwnerConnection}'s frames do. */
    static final int FORMAT = 1;

    /** Reads what {@link #toBytes} wrote, or gives nothing if another version of Satchel wrote it. */
    static Optional<OwnerRequest> fromBytes(byte[] bytes) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
        if (in.readInt() != FORMAT) {
            return Optional.empty();
        }
        boolean wantsWindow = in.readBoolean();
        String requestId = readText(in);
        Path workingFolder = Path.of(readText(in));
        TerminalInfo terminal = new TerminalInfo(in.readInt(), Charset.forName(readText(in)));
        List<String> arguments = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            arguments.add(readText(in));
        }
        Map<String, String> environment = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            environment.put(readText(in), readText(in));
        }
        return Optional.of(new OwnerRequest(
                new ProcessInvocation(requestId, arguments, workingFolder, environment, terminal), wantsWindow));
    }

    byte[] toBytes() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(FORMAT);
        out.writeBoolean(wantsWindow);
        writeText(out, invocation.requestId());
        writeText(out, invocation.workingFolder().toString());
        out.writeInt(invocation.terminal().columns());
        writeText(out, invocation.terminal().charset().name());
        out.writeInt(invocation.arguments().size());
        for (String argument : invocation.arguments()) {
            writeText(out, argument);
        }
        out.writeInt(invocation.environment().size());
        for (Map.Entry<String, String> variable : invocation.environment().entrySet()) {
            writeText(out, variable.getKey());
            writeText(out, variable.getValue());
        }
        return bytes.toByteArray();
    }

    // DataOutput's own strings end at 64 KiB, and an argument can be longer.
    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readInt()), UTF_8);
    }
}
