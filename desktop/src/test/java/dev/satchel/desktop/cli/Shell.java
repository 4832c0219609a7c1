package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.satchel.client.Home;
import dev.satchel.desktop.OpenHome;
import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.desktop.owner.StandardStreams;
import dev.satchel.desktop.owner.TerminalInfo;
import dev.satchel.testkit.FileTree;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** Runs commands in this process against one real home, as a user at a prompt would. */
final class Shell implements AutoCloseable {
    record Result(int exit, String out, String err) {
        @SuppressWarnings("unchecked")
        Map<String, Object> json() {
            try (JsonParser parser = new JsonFactory().createParser(out)) {
                parser.nextToken();
                Object value = read(parser);
                assertThat(parser.nextToken()).as("anything after the object").isNull();
                return (Map<String, Object>) value;
            } catch (IOException e) {
                throw new AssertionError("Not JSON: " + out, e);
            }
        }

        @SuppressWarnings("unchecked")
        List<Map<String, Object>> list(String member) {
            return (List<Map<String, Object>>) json().get(member);
        }

        void assertFails(int expectedExit, String... words) {
            assertThat(err)
                    .hasLineCount(1)
                    .startsWith("satchel: ")
                    .contains(words)
                    .doesNotContain("Exception");
            assertThat(exit).as(err).isEqualTo(expectedExit);
        }

        private static Object read(JsonParser parser) throws IOException {
            switch (parser.currentToken()) {
                case START_OBJECT -> {
                    Map<String, Object> members = new LinkedHashMap<>();
                    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                        parser.nextToken();
                        members.put(name, read(parser));
                    }
                    return members;
                }
                case START_ARRAY -> {
                    List<Object> items = new ArrayList<>();
                    while (!parser.nextToken().isStructEnd()) {
                        items.add(read(parser));
                    }
                    return items;
                }
                case VALUE_NUMBER_INT -> {
                    return parser.getLongValue();
                }
                case VALUE_NULL -> {
                    return null;
                }
                default -> {
                    return parser.currentToken().isBoolean() ? parser.getBooleanValue() : parser.getText();
                }
            }
        }
    }

    final Map<String, String> environment = new HashMap<>();
    final Path home;
    final FileTree files;
    TerminalInfo terminal = TerminalInfo.NONE;

    private final OpenHome program;

    Shell(Path folder) {
        this.home = folder.resolve("home");
        this.files = FileTree.at(folder.resolve("work"));
        this.program = new OpenHome(new Home(home));
    }

    Result run(String... arguments) {
        return runAs(UUID.randomUUID().toString(), arguments);
    }

    Result runAs(String requestId, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ProcessInvocation invocation =
                new ProcessInvocation(requestId, List.of(arguments), files.root(), Map.copyOf(environment), terminal);
        int exit = program.run(invocation, new StandardStreams(out, err), new CompletableFuture<>())
                .orElseThrow();
        return new Result(exit, out.toString(UTF_8), err.toString(UTF_8));
    }

    Result ok(String... arguments) {
        Result result = run(arguments);
        assertThat(result.exit())
                .as("%s said %s", List.of(arguments), result.err())
                .isZero();
        return result;
    }

    List<Object> paths(String folder) {
        return ok("ls", "-r", folder, "--json").list("entries").stream()
                .map(entry -> entry.get("path"))
                .toList();
    }

    List<Map<String, Object>> unfinished() {
        return ok("status", "--json").list("transactions");
    }

    /** Leaves the home ready for another test. */
    void reset() {
        unfinished().forEach(transaction -> ok("rollback", (String) transaction.get("id")));
        environment.clear();
        terminal = TerminalInfo.NONE;
    }

    @Override
    public void close() {
        program.close();
    }
}
