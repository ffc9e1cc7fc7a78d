#![no_main]

use drawcheck::fuzzing;

libfuzzer_sys::fuzz_target!(init: fuzzing::on_one_thread(), |bytes: &[u8]| {
    fuzzing::page(bytes);
});
