package dev.satchel.testkit.contract;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;

@Tag("interop")
class RcloneContractTest extends RemoteContract {
    @Override
    Subject start(Path folder) {
        return DavServer.rclone("not there yet");
    }
}
