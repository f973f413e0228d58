//! The cell language, joined to the protocol.

use std::path::Path;

use jupyter_protocol::{IsCompleteReply, KernelInfoReply, ReplyStatus};
use kasteleyn_core::{Context, Event, Input};
use kasteleyn_physics::editor::Drawing;
use kasteleyn_session::assist::{self, Completions};
use kasteleyn_session::identity::{self, DISPLAY_NAME, KERNEL_NAME, VERSION};
use kasteleyn_session::output::{Bundle, Failure, bundle};
use kasteleyn_session::{Ending, Interpreter, cell_name, failure_of, forms_of, output_of};
use kasteleyn_syntax::Completeness;

use crate::editor::{self, Editors};
use crate::other_languages;
use crate::protocol::{self, Cell, CellOutput, KernelError, Language, Progress, Supervisor};

/// Runs the kernel until Jupyter shuts it down or dies.
pub fn serve(connection_file: &Path) -> Result<(), KernelError> {
    let context = Context::new();
    protocol::serve(connection_file, context.clone(), || Kernel::new(context, Editors::default()))
}

impl Supervisor for Context {
    fn info(&self) -> KernelInfoReply {
        KernelInfoReply {
            status: ReplyStatus::Ok,
            protocol_version: protocol::VERSION.into(),
            implementation: KERNEL_NAME.into(),
            implementation_version: VERSION.into(),
            language_info: serde_json::from_value(identity::language_info())
                .expect("the fields are those of the protocol"),
            banner: format!(
                "{DISPLAY_NAME} {VERSION}: bipartite graphs in physics. ?name explains a function."
            ),
            help_links: Vec::new(),
            debugger: false,
            error: None,
        }
    }

    fn page_model(&self) -> serde_json::Map<String, serde_json::Value> {
        editor::page_style()
    }

    fn interrupt(&self) {
        self.cancel();
    }

    fn resume(&self) {
        self.reset();
    }

    fn progress(&self) -> Option<Progress> {
        let progress = Context::progress(self)?;
        Some(Progress { label: progress.label, done: progress.done, total: progress.total })
    }
}

struct Kernel {
    interpreter: Interpreter,
    editors: Editors,
}

impl Kernel {
    fn new(context: Context, editors: Editors) -> Self {
        let mut interpreter = Interpreter::new(context, other_languages);
        // Jupyter starts a kernel in its notebook's folder.
        if let Ok(folder) = std::env::current_dir() {
            interpreter.session.set_notebook_directory(&folder);
        }
        interpreter.session.share_live_values(editors.live_values());
        Self { interpreter, editors }
    }
}

impl Language for Kernel {
    fn execute(&mut self, cell: &Cell, output: &CellOutput) -> Ending {
        let (name, context) = (cell_name(cell.count), self.interpreter.context().clone());
        let input = match cell.store_history {
            true => Input::new(cell.code).named(&name).numbered(cell.count),
            false => Input::new(cell.code).without_history(),
        };
        let ending = Ending::of(self.interpreter.run(input, &mut |event| match &event {
            Event::Display(value) if let Some(drawing) = Drawing::from_code(value) => {
                self.editors.open(drawing, output);
            }
            _ => output.emit(output_of(&event, cell.count, &context)),
        }));
        // A console leaves on Quit[]. A notebook stays, and as in Mathematica starts afresh.
        if ending == Ending::Exit {
            *self = Self::new(context, self.editors.clone());
        }
        ending
    }

    fn user_expression(&mut self, code: &str) -> Result<Bundle, Failure> {
        let context = self.interpreter.context().clone();
        let value = self.interpreter.session.value_of(code, &context);
        Ok(forms_of(&value.map_err(|error| failure_of(&error))?, &context))
    }

    fn complete(&mut self, code: &str, cursor: usize) -> Completions {
        assist::complete(code, cursor, &self.interpreter.session.user_symbols())
    }

    fn inspect(&mut self, code: &str, cursor: usize) -> Option<Bundle> {
        let help = assist::inspect(code, cursor, &self.interpreter.session)?;
        Some(bundle([("text/plain", help)]))
    }

    fn is_complete(&mut self, code: &str) -> IsCompleteReply {
        match kasteleyn_syntax::is_complete(code) {
            Completeness::Complete => IsCompleteReply::complete(),
            Completeness::Incomplete => IsCompleteReply::incomplete("  ".into()),
            Completeness::Invalid => IsCompleteReply::invalid(),
        }
    }
}
