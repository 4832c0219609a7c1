package dev.satchel.testkit.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.satchel.protocol.SatchelException;
import dev.satchel.testkit.disk.FaultyDisk;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The child's side of a {@link Program}: it does each command on a thread of its own, on top of a faulty disk. */
public final class Puppet {
    static final String OK = "ok";
    static final String REFUSED = "refused";
    static final String CRASHED = "crashed";

    /** Answers a command, given as its words, with words. */
    public interface Commands {
        List<?> run(List<String> words);
    }

    private Puppet() {}

    /** Starts the product on a faulty disk, and obeys until the input ends. */
    public static void obey(Path disk, Supplier<Commands> start) throws IOException {
        FaultyDisk faulty = FaultyDisk.under(disk);
        Commands commands = start.get();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            List<String> words = List.of(line.split("\t"));
            new Thread(() -> answer(words.get(0), () -> run(words.subList(1, words.size()), faulty, commands))).start();
        }
        Runtime.getRuntime().halt(0);
    }

    private static List<?> run(List<String> words, FaultyDisk disk, Commands commands) {
        switch (words.get(0)) {
            case "fill-disk" -> disk.fillAfter(Long.parseLong(words.get(1)));
            case "fail-disk" -> disk.fail();
            case "heal-disk" -> disk.heal();
            case "cut-power" -> disk.cutPower();
            case "disk-refusals" -> {}
            default -> {
                return commands.run(words);
            }
        }
        return List.of(disk.struck());
    }

    @SuppressWarnings("CatchAndPrintStackTrace") // Standard error is this process's log.
    private static void answer(String number, Supplier<List<?>> command) {
        try {
            say(number, OK, command.get());
        } catch (SatchelException e) {
            say(number, REFUSED, List.of(e.code(), e.problem().message()));
        } catch (RuntimeException | Error e) {
            e.printStackTrace();
            say(number, CRASHED, List.of(e));
        }
    }

    private static void say(String number, String kind, List<?> words) {
        System.out.println(Stream.concat(Stream.of(number, kind), words.stream())
                .map(word -> String.valueOf(word).replaceAll("\\s", " "))
                .collect(joining("\t")));
    }
}
