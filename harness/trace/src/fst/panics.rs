//! Turns the panics with which the FST decoder meets damaged data into errors.

use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use crate::Problem;

thread_local! {
    /// Whether this thread is in the decoder.
    static DECODING: Cell<bool> = const { Cell::new(false) };
}

/// Runs `decode`, and prints nothing if it panics. All other panics are reported as before.
pub(super) fn catch<T>(decode: impl FnOnce() -> T) -> Result<T, Problem> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !DECODING.get() {
                report(panic);
            }
        }));
    });
    DECODING.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(decode));
    let in_decoder = DECODING.replace(false);
    match result {
        Ok(value) => Ok(value),
        Err(_) if in_decoder => Err(Problem::Corrupt("a block cannot be decoded".into())),
        Err(panic) => panic::resume_unwind(panic),
    }
}

/// Within [`catch`], runs code that is not the decoder's, whose panics must stay panics.
pub(super) fn let_through(work: impl FnOnce()) {
    DECODING.set(false);
    work();
    DECODING.set(true);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_of_the_decoder_becomes_an_error() {
        assert!(matches!(catch(|| panic!("damage")), Err(Problem::Corrupt(_))));
    }

    #[test]
    #[should_panic = "a bug"]
    fn any_other_panic_stays_one() {
        let _ = catch(|| let_through(|| panic!("a bug")));
    }
}
