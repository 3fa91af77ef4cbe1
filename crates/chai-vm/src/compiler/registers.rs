//! Registers are handed out like a stack: variables first, and the operands of the expression in
//! hand above them. So one number says which are in use.

/// One of a call's slots on the machine's stack.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Register(u32);

impl Register {
    #[cfg(test)]
    pub fn numbered(index: usize) -> Register {
        Register(index as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn plus(self, count: u32) -> Register {
        Register(self.0 + count)
    }
}

#[derive(Default)]
pub struct Registers {
    top: u32,
    highest: u32,
}

impl Registers {
    pub fn top(&self) -> Register {
        Register(self.top)
    }

    pub fn claim(&mut self) -> Register {
        let register = self.top();
        self.top = self.after(register).0;
        register
    }

    pub fn after(&mut self, register: Register) -> Register {
        self.highest = self.highest.max(register.0 + 1);
        Register(register.0 + 1)
    }

    pub fn release(&mut self, mark: Register) {
        self.top = mark.0;
    }

    /// A count that takes in every register handed out, and two more.
    pub fn most(&self) -> usize {
        self.highest as usize + 3
    }
}
