//! Verdicts on contracts.

use crate::verify::Conclusion;

use rascal_light_model::core::{ContractKind, ExprKind, Function, PatternKind};
use rascal_light_model::{Code, Diagnostic, Dialect, Severity, Type};

use super::findings::GivenUp;
use super::{Checker, Findings};
use crate::verify::Proof;
use crate::walk::{Part, Walker};
use crate::{FunctionReport, Property, PropertyKind, Verdict};

/// Whether it has nothing to do with any data type, global or other function.
fn stands_alone(function: &Function) -> bool {
    fn has_data(ty: &Type) -> bool {
        matches!(ty, Type::Data(..) | Type::Opaque(_)) || ty.parts().any(has_data)
    }
    let keywords = function
        .clauses
        .iter()
        .flat_map(|clause| clause.keywords.iter().map(|it| &clause.locals[it.slot.0 as usize].ty));
    let mut reaches_out = function.unmodelled.is_some();
    let mut note = |part| {
        reaches_out |= match part {
            Part::Expr(expr) => matches!(expr.kind, ExprKind::Construct(..) | ExprKind::Call(..)),
            Part::Pattern(pattern, _) => matches!(pattern.kind, PatternKind::Constructor(..) | PatternKind::Shape(_)),
        }
    };
    let mut walker = Walker(&mut note);
    walker.function(function);
    function.contracts.iter().for_each(|contract| walker.contract(contract));
    !reaches_out
        && function.callees.is_empty()
        && function.globals.is_empty()
        && !function.signatures.iter().flatten().chain(keywords).any(has_data)
}

impl<'p> Checker<'p> {
    pub(super) fn contract_verdicts(
        &mut self,
        findings: &Findings,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Property> {
        let function = self.engine.program.function(findings.id);
        let mut properties = Vec::new();
        for (at, contract) in function.contracts.iter().enumerate() {
            let kind = match contract.kind {
                ContractKind::Ensures => PropertyKind::Ensures,
                ContractKind::Safe => PropertyKind::Safe,
                ContractKind::Requires => continue,
            };
            let conclusion = match findings.doubtful.contains(&contract.span) {
                true if findings.given_up == Some(GivenUp::Crashed) => Conclusion::Proof(Proof::Failed(Box::default())),
                true => self.prover.conclusion(&mut self.engine, (function.id, at)),
                false => Conclusion::Proof(Proof::Proved),
            };
            let (verdict, counterexample) = match conclusion {
                Conclusion::Proof(Proof::Proved) => (Verdict::Verified, None),
                Conclusion::Proof(Proof::Vacuous { has_inputs }) => {
                    let reason = if has_inputs {
                        format!("`{}` never returns on these inputs", function.name)
                    } else {
                        "no input qualifies".to_owned()
                    };
                    diagnostics.push(Diagnostic::new(
                        Code::VacuousProperty,
                        Severity::Warning,
                        contract.span,
                        format!("this holds only because {reason}"),
                    ));
                    (Verdict::Verified, None)
                }
                Conclusion::Proof(Proof::Failed(failure)) => {
                    diagnostics.push(self.unverified(function, contract, &failure, findings.given_up));
                    (Verdict::Unverified, None)
                }
                Conclusion::Refuted(counterexample) => {
                    diagnostics.push(self.refuted(function, contract, &counterexample));
                    (Verdict::Refuted, Some(counterexample))
                }
            };
            properties.push(Property { kind, span: contract.span, verdict, counterexample });
        }
        let requires = function.contracts.iter().find(|contract| contract.kind == ContractKind::Requires);
        if let Some(requires) =
            requires.filter(|_| properties.is_empty() && !findings.is_callable && !findings.is_for_callers)
        {
            diagnostics.push(Diagnostic::new(
                Code::VacuousProperty,
                Severity::Warning,
                requires.span,
                "no input meets what this function requires",
            ));
        }
        properties
    }

    /// Takes back `verified` where the function is not all that it seems.
    pub(super) fn withdraw_doubtful_proofs(&self, function: &Function, report: &mut FunctionReport) {
        // Rascal's interpreter is lenient with some of what the analysis takes for a dead end.
        let is_vacuous = report.diagnostics.iter().any(|found| found.code == Code::VacuousProperty);
        let is_mismatch =
            |found: &Diagnostic| found.code == Code::TypeMismatch && (found.severity == Severity::Error || is_vacuous);
        let is_ill_typed =
            function.is_faulty || (function.dialect == Dialect::Rascal && report.diagnostics.iter().any(is_mismatch));
        for property in report.properties.iter_mut().filter(|property| property.verdict == Verdict::Verified) {
            let Some(doubt) = self.doubt_about(function, is_ill_typed) else { return };
            property.verdict = Verdict::Unverified;
            report.diagnostics.retain(|it| (it.code, it.span) != (Code::VacuousProperty, property.span));
            let severity = if property.kind == PropertyKind::Assert { Severity::Hint } else { Severity::Warning };
            report.diagnostics.push(Diagnostic::new(
                Code::UnverifiedProperty,
                severity,
                property.span,
                format!("not proved: {doubt}"),
            ));
        }
    }

    fn doubt_about(&self, function: &Function, is_ill_typed: bool) -> Option<String> {
        if is_ill_typed {
            return Some(format!("`{}` is ill-typed\nit holds as far as the code can run", function.name));
        }
        let missing =
            self.engine.program.missing_part().filter(|missing| missing.is_extended || !stands_alone(function))?;
        Some(format!(
            "{}\nit holds for the modules that are known, but another may add constructors or clauses\n{}",
            missing.reason,
            super::explain::MEND_MISSING_PART
        ))
    }
}
