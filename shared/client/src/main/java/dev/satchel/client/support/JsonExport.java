package dev.satchel.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.Dossier;
import dev.satchel.client.GatheredChange;
import dev.satchel.protocol.wire.JsonCodec;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.HexFormat;

/** Streams transactions as one JSON object, with a line for each change. */
final class JsonExport {
    private JsonExport() {}

    static void write(Iterable<Dossier> dossiers, OutputStream stream) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        out.write("{\"format\":1,\"transactions\":[");
        String separator = "\n";
        for (Dossier dossier : dossiers) {
            out.write(separator + "{\"transaction\":" + json(TransactionCodecs.HEAD, dossier) + ",\"changes\":[");
            separator = "\n";
            for (GatheredChange change : dossier.changes()) {
                out.write(separator + json(ChangeCodecs.CHANGE, change));
                separator = ",\n";
            }
            out.write("]}");
            separator = ",\n";
        }
        out.write("]}\n");
        out.flush();
    }

    /** All in ASCII, so that no name can act on a terminal. */
    private static <T> String json(JsonCodec<T> codec, T value) {
        StringBuilder ascii = new StringBuilder();
        new String(codec.encode(value), UTF_8)
                .chars()
                .forEach(letter -> ascii.append(
                        letter <= '~' ? (char) letter : "\\u" + HexFormat.of().toHexDigits((char) letter)));
        return ascii.toString();
    }
}
