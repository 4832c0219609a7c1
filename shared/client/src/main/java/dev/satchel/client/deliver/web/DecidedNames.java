package dev.satchel.client.deliver.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.platform.NameList;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Notes the files that a decision has left out or renamed, so that the receipt names what was really saved. */
record DecidedNames(TransferNotes notes) {
    private static final String PREFIX = "decided/";

    /** @param saved empty if it is left out */
    void note(RemotePath name, Optional<RemotePath> saved) {
        notes.put(
                PREFIX + Sha256.of(name.toString().getBytes(UTF_8)).toString().substring(0, 32),
                (name + "\0" + saved.orElse(RemotePath.ROOT)).getBytes(UTF_8));
    }

    String describe(ReceivedFiles received) {
        Map<String, String> decided = new TreeMap<>();
        notes.forEach(PREFIX, (key, note) -> {
            String[] names = new String(note, UTF_8).split("\0", -1);
            decided.put(names[0], names[1]);
        });
        NameList changes = new NameList();
        decided.forEach(
                (name, saved) -> changes.add(saved.isEmpty() ? name + " left out" : name + " saved as " + saved));
        long files = received.files()
                - decided.values().stream().filter(String::isEmpty).count();
        String first = decided.getOrDefault(received.firstName(), received.firstName());
        String saved = decided.isEmpty() || !first.isEmpty()
                ? new ReceivedFiles(first, (int) files, 0).names()
                : files == 0 ? "nothing" : files + (files == 1 ? " file" : " files");
        return saved + changes.between(" (", ")");
    }
}
