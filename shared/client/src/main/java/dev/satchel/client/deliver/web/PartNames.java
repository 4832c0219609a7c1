package dev.satchel.client.deliver.web;

import dev.satchel.client.platform.FreeNames;
import dev.satchel.client.platform.disk.DestinationFolder;
import dev.satchel.client.platform.disk.LocalNames;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.multipart.Part;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gives each part of one reply a name of its own. */
final class PartNames {
    private final StagingFolder staging;
    private final LocalNames local;
    private final Set<String> taken = new HashSet<>();
    private final Map<String, RemotePath> byContentId = new HashMap<>();
    private int frames;

    /** The staging folder must have been begun. */
    PartNames(StagingFolder staging) {
        this.staging = staging;
        this.local = new LocalNames(staging.root());
    }

    RemotePath claim(Part part) {
        RemotePath wanted = FileNames.ofPart(part);
        RemotePath name =
                taken.add(local.key(wanted)) ? wanted : FreeNames.beside(wanted, other -> !taken.add(local.key(other)));
        part.contentId().ifPresent(id -> byContentId.putIfAbsent(id, name));
        return name;
    }

    /** Frames cannot be had again, so they are numbered past those that the folder holds. */
    RemotePath nextFrame(Part part) {
        DestinationFolder destination = new DestinationFolder(staging);
        RemotePath name;
        do {
            name = FileNames.ofFrame(part, ++frames);
        } while (destination.look(name).isPresent());
        return name;
    }

    Optional<RemotePath> ofContentId(String id) {
        return Optional.ofNullable(byContentId.get(id));
    }
}
