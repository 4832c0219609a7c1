package dev.satchel.testkit.contract;

import java.net.URI;

/** A Satchel server takes forms too. */
class FormContractTest extends SatchelContractTest {
    @Override
    String address(URI server) {
        return "form+" + server + "/files/";
    }
}
