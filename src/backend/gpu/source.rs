//! Joins shader files and generated constants into the text of one kernel.

use crate::backend::Precision;
use crate::error::{Error, Result};
use crate::physics::{Flags, Shaders};

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

/// Starts each joined file, so that a compiler's message can be traced to it.
const MARK: &str = "// ---- ";

/// The text of a WGSL module.
#[derive(Clone, Debug)]
pub(crate) struct Source(pub String);

fn file(path: &str) -> Result<&'static str> {
    let found = FILES.iter().find(|entry| entry.0 == path);
    found.map(|entry| entry.1).ok_or_else(|| Error::Device(format!("there is no shader {path}")))
}

fn declare<T: Copy>(
    text: &mut String,
    kind: &str,
    list: &[(&str, T)],
    write: impl Fn(T) -> String,
) {
    for &(name, value) in list {
        *text += &format!("const {name}: {kind} = {};\n", write(value));
    }
}

impl Source {
    /// A file that needs no other.
    pub fn alone(path: &str) -> Result<Self> {
        Ok(Self(format!("{MARK}{path}\n{}", file(path)?)))
    }

    /// The header, the common files and then `shaders`, for states of this many components.
    pub fn join(shaders: &Shaders, components: usize, precision: Precision) -> Result<Self> {
        let (double, mut shaders) = (precision == Precision::F64, shaders.clone());
        Flags::add_to(&mut shaders);
        let mut text = String::from(if double { "enable wgpu_f64;\n" } else { "" });
        text += &format!("alias real = {};\n", precision.name());
        text += "alias real2 = vec2<real>;\nalias real4 = vec4<real>;\n";
        text +=
            &format!("const DOUBLE: bool = {double};\nconst COMPONENTS: u32 = {components}u;\n");
        text += &format!("const EPSILON: real = {:e};\n", precision.epsilon());
        if let Some((name, value)) =
            shaders.reals.iter().find(|r| !precision.round(r.1).is_finite())
        {
            let name = name.to_lowercase();
            return Err(Error::Input(format!(
                "{name} = {value:e} is beyond the range of {}; use other units or --precision f64",
                precision.name()
            )));
        }
        declare(&mut text, "real", &shaders.reals, |value| format!("{value:e}"));
        declare(&mut text, "u32", &shaders.counts, |value| format!("{value}u"));
        declare(&mut text, "bool", &shaders.switches, |value| value.to_string());
        text += &shaders.functions.concat();

        let mut paths = vec![
            if double { "maths/double.wgsl" } else { "maths/single.wgsl" },
            "maths/trigonometry.wgsl",
            if components > 4 { "physics/state_wide.wgsl" } else { "physics/state_narrow.wgsl" },
            "physics/state.wgsl",
            "scheme/contract.wgsl",
        ];
        paths.extend(&shaders.files);
        for (index, path) in paths.iter().enumerate() {
            if !paths[..index].contains(path) {
                text += &format!("\n{MARK}{path}\n{}", file(path)?);
            }
        }
        Ok(Self(text))
    }

    /// Parses and validates the text. An error names the shader file and its line.
    pub fn module(&self) -> Result<(naga::Module, naga::valid::ModuleInfo)> {
        use naga::valid::{Capabilities, ValidationFlags, Validator};
        let text = &self.0;
        let module = naga::front::wgsl::parse_str(text)
            .map_err(|error| self.blame(error.location(text), error.emit_to_string(text)))?;
        let info = Validator::new(ValidationFlags::all(), Capabilities::all())
            .validate(&module)
            .map_err(|error| self.blame(error.location(text), error.emit_to_string(text)))?;
        Ok((module, info))
    }

    fn blame(&self, location: Option<naga::SourceLocation>, message: String) -> Error {
        let before = &self.0[..location.map_or(0, |location| location.offset as usize)];
        let location = match before.rsplit_once(MARK) {
            Some((_, rest)) => {
                let path = rest.lines().next().unwrap_or_default();
                format!("shaders/{path}:{}", rest.matches('\n').count())
            }
            None => "the generated header".to_owned(),
        };
        Error::Device(format!("a kernel does not compile, at {location}\n{message}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complaint(shaders: &Shaders) -> String {
        Source::join(shaders, 4, Precision::F32).unwrap().module().unwrap_err().to_string()
    }

    #[test]
    fn a_constant_that_is_given_twice_is_an_error() {
        let shaders = Shaders { reals: vec![("GAMMA", 1.4), ("GAMMA", 2.0)], ..Shaders::default() };
        assert!(complaint(&shaders).contains("redefinition of `GAMMA`"));
    }

    #[test]
    fn a_function_that_no_file_defines_is_an_error() {
        let shaders =
            Shaders { files: vec!["scheme/boundaries/pressure.wgsl"], ..Shaders::default() };
        let text = complaint(&shaders);
        assert!(
            text.contains("outlet_ghost")
                && text.contains("shaders/scheme/boundaries/pressure.wgsl"),
            "{text}"
        );
    }
}
