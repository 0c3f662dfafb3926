//! Turns classes of region variables into the named regions of the program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flows::Copies;
use super::located::LocatedTypes;
use crate::diagnostic::Span;
use crate::program::{Instance, Local, Program, Region, RegionId, Type, TypeId, Types};

/// Types with region variables, for each place of the program that has a located type.
pub(super) struct Solution {
    pub signals: Vec<TypeId>,
    pub fields: Vec<Vec<TypeId>>,
    pub main_locals: Vec<TypeId>,
    pub instances: Vec<Copies>,
}

impl Solution {
    pub(super) fn write_into(mut self, program: &mut Program, located: LocatedTypes) {
        let mut namer = Namer {
            located,
            taken: program
                .regions
                .all
                .iter()
                .map(|region| region.name.clone())
                .collect(),
            regions: std::mem::take(&mut program.regions.all),
            types: program.types.clone(),
            uses_of_name: FxHashMap::default(),
            region_of_class: FxHashMap::default(),
            exported: FxHashMap::default(),
        };
        // A region is named after a signal in it if there is one, and else after what holds one.
        self.for_each(program, |ty, holder| {
            if let Type::Signal(Some(variable), _) = *namer.located.get(*ty) {
                namer.region(variable, holder);
            }
        });
        self.for_each(program, |ty, holder| *ty = namer.export(*ty, holder));

        (program.types, program.regions.all) = (namer.types, namer.regions);
        for (signal, ty) in program.signals.iter_mut().zip(self.signals) {
            signal.ty = ty;
        }
        for (constructor, fields) in program.types.constructors.iter_mut().zip(self.fields) {
            constructor.fields = fields;
        }
        for (local, ty) in program
            .main
            .iter_mut()
            .flat_map(|main| &mut main.locals)
            .zip(self.main_locals)
        {
            local.ty = ty;
        }
        program.regions.instances = self
            .instances
            .into_iter()
            .map(|locals| Instance { locals })
            .collect();
    }

    fn for_each(&mut self, program: &Program, mut visit: impl FnMut(&mut TypeId, Holder)) {
        for (ty, signal) in self.signals.iter_mut().zip(&program.signals) {
            visit(ty, (&signal.name, signal.span));
        }
        let mut visit_locals = |types: &mut [TypeId], locals: &[Local]| {
            types
                .iter_mut()
                .zip(locals)
                .for_each(|(ty, local)| visit(ty, (&local.name, local.span)));
        };
        if let Some(main) = &program.main {
            visit_locals(&mut self.main_locals, &main.locals);
        }
        for (&thread, types) in self.instances.iter_mut().flatten() {
            visit_locals(types, &program.thread(thread).locals);
        }
        for (fields, constructor) in self.fields.iter_mut().zip(&program.types.constructors) {
            fields
                .iter_mut()
                .for_each(|ty| visit(ty, (&constructor.name, constructor.span)));
        }
    }
}

/// The name, and its place, of what has a type.
type Holder<'a> = (&'a str, Span);

struct Namer {
    located: LocatedTypes,
    regions: Vec<Region>,
    types: Types,
    taken: FxHashSet<String>,
    uses_of_name: FxHashMap<String, usize>,
    region_of_class: FxHashMap<u32, RegionId>,
    exported: FxHashMap<TypeId, TypeId>,
}

impl Namer {
    fn export(&mut self, ty: TypeId, holder: Holder) -> TypeId {
        if !self.located.has_signal(ty) {
            return ty;
        }
        if let Some(&exported) = self.exported.get(&ty) {
            return exported;
        }
        let mut form = self.located.get(ty).clone();
        if let Type::Signal(Some(region), _) = &mut form {
            *region = self.region(*region, holder);
        }
        for part in form.parts_mut() {
            *part = self.export(*part, holder);
        }
        let exported = self.types.intern(form);
        self.exported.insert(ty, exported);
        exported
    }

    fn region(&mut self, variable: RegionId, (holder, span): Holder) -> RegionId {
        let (class, written) = self.located.class(variable);
        if let Some(known) = written.or_else(|| self.region_of_class.get(&class).copied()) {
            return known;
        }
        let region = self.regions.len().into();
        let name = self.unique_name(if holder == "_" { "unnamed" } else { holder });
        self.regions.push(Region {
            name,
            span,
            written: false,
        });
        self.region_of_class.insert(class, region);
        region
    }

    fn unique_name(&mut self, base: &str) -> String {
        let uses = self.uses_of_name.entry(base.to_owned()).or_default();
        loop {
            *uses += 1;
            let name = match *uses {
                1 => base.to_owned(),
                number => format!("{base}_{number}"),
            };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
