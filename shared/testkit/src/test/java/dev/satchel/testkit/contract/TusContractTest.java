package dev.satchel.testkit.contract;

import java.net.URI;

/** A Satchel server speaks tus too. */
class TusContractTest extends SatchelContractTest {
    @Override
    String address(URI server) {
        return "tus+" + server + "/tus/";
    }
}
