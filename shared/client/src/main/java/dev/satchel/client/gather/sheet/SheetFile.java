package dev.satchel.client.gather.sheet;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** A sheet's file, which each message about it names. */
record SheetFile(Path path) {
    private static final int MOST_BYTES = 32 << 20;
    /** How .xlsx, .ods and .numbers files begin, and how .xls files do. */
    private static final List<String> WORKBOOKS = List.of("504b0304", "d0cf11e0");

    byte[] read() {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(path)) {
            bytes = Files.size(path) > MOST_BYTES ? null : in.readNBytes(MOST_BYTES + 1);
        } catch (IOException e) {
            throw LocalProblems.of(path, e);
        }
        if (bytes == null || bytes.length > MOST_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception("%s is past the limit of 32 MiB for a sheet. Split it.", path);
        }
        if (WORKBOOKS.contains(HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length)))) {
            throw ProblemCode.INVALID_REQUEST.exception("%s is a workbook. Save its sheet as 'CSV UTF-8'.", path);
        }
        return bytes;
    }

    SatchelException fault(long line, String sentence) {
        return fault(line, new Problem(ProblemCode.INVALID_REQUEST, sentence));
    }

    SatchelException fault(long line, Problem problem) {
        return problem.code().exception("Line %d of %s: %s", line, path, problem.message());
    }
}
