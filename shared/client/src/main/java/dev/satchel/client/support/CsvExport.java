package dev.satchel.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import dev.satchel.client.Dossier;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.TransactionInfo;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Problem;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Streams transactions as RFC 4180 CSV: a row for each change, or one for a transaction that lists none. */
final class CsvExport {
    private static final List<String> COLUMNS = List.of(
            "transaction",
            "kind",
            "state",
            "remote",
            "message",
            "created",
            "updated",
            "revision",
            "error",
            "request_id",
            "change",
            "path",
            "from",
            "bytes",
            "component",
            "source",
            "meta");

    /** Also where a cell would begin in a spreadsheet that splits at semicolons or tabs, and so misreads the quotes. */
    private static final Pattern FORMULA =
            Pattern.compile("(?<=^|[;\\t\\r\\n])(?=[\\s\\p{Z}\\p{C}\"]*+[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20])");

    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t\\r\\n]]");

    private CsvExport() {}

    static void write(Iterable<Dossier> dossiers, OutputStream stream) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        // Without the mark, Excel reads UTF-8 in the local code page.
        out.write('\uFEFF');
        CSVPrinter sheet = CSVFormat.RFC4180.print(out);
        sheet.printRecord(COLUMNS);
        for (Dossier dossier : dossiers) {
            List<String> transaction = cells(dossier);
            if (dossier.changes().isEmpty()) {
                sheet.printRecord(
                        Iterables.concat(transaction, Collections.nCopies(COLUMNS.size() - transaction.size(), "")));
            }
            for (GatheredChange change : dossier.changes()) {
                sheet.printRecord(Iterables.concat(transaction, cells(change)));
            }
        }
        out.flush();
    }

    /** With an apostrophe before whatever could be taken for a formula, and nothing that acts on a terminal. */
    static String harmless(String text) {
        return FORMULA.matcher(CONTROL.matcher(text).replaceAll("\uFFFD")).replaceAll("'");
    }

    private static List<String> cells(Dossier dossier) {
        TransactionInfo info = dossier.transaction();
        Optional<Problem> error = dossier.lastError();
        return texts(
                info.id(),
                word(info.kind()),
                info.state().text(),
                info.remote(),
                info.message(),
                info.created(),
                info.updated(),
                info.receipt() == null ? null : info.receipt().revision(),
                error.map(Problem::message).orElse(null),
                error.map(Problem::requestId).orElse(null));
    }

    private static List<String> cells(GatheredChange gathered) {
        Change<LocalContent> change = gathered.change();
        String sources = change.content() == null
                ? null
                : gathered.sources().stream()
                        .map(file -> file.path().toString())
                        .collect(joining("\n"));
        String labels = change.metadata().values().entrySet().stream()
                .map(pair -> pair.getKey() + "=" + pair.getValue())
                .collect(joining("\n"));
        return texts(
                word(change.kind()),
                change.path(),
                change.from(),
                sources == null ? null : gathered.bytes(),
                gathered.component(),
                sources,
                labels);
    }

    private static List<String> texts(@Nullable Object... values) {
        return Arrays.stream(values)
                .map(value -> harmless(Objects.toString(value, "")))
                .toList();
    }

    private static String word(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
